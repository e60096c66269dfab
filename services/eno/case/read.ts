import { checkEnds, checkHasRows, checkReferences } from "../../../lib/case/checks.js";
import { type Half, type HalfFormat, readHalf } from "../../../lib/case/half.js";
import { ProfileTable } from "../../../lib/case/profile-table.js";
import { number, orElse } from "../../../lib/tables/fields.js";
import type { Table } from "../../../lib/tables/table.js";
import { POWER_COLUMNS } from "./columns.js";
import { readDemandResponse } from "./demand-response.js";
import type { Line, PowerCase, PowerLoad, Renewable, Reserve } from "./types.js";
import { readUnits } from "./units.js";

type Buses = Table<{ id: string }>;

export const POWER_HALF: HalfFormat<PowerCase, "sheddingCost" | "baseMva" | "demandResponse"> = {
  side: "power",
  settings: ["sheddingCost", "baseMva", "demandResponse"],
  tables: [...Object.keys(POWER_COLUMNS), "profiles"],
  build(half) {
    const { contract, settings } = half;
    const buses = half.table("buses", POWER_COLUMNS.buses);
    checkHasRows(buses, "bus");
    const profiles = new ProfileTable(half);
    return {
      contract,
      sheddingCost: settings.sheddingCost.read(number({ above: 0 })),
      baseMva: settings.baseMva.read(orElse(number({ above: 0 }), 100)),
      demandResponse: readDemandResponse(settings.demandResponse, contract.periodsPerDay),
      buses: buses.rows.map(({ values: { id } }) => ({ id })),
      lines: readLines(half, buses),
      units: readUnits(half, buses),
      renewables: readRenewables(half, buses, profiles),
      loads: readLoads(half, buses, profiles),
      reserves: readReserves(half, profiles),
    };
  },
};

/** Opens only the contract and `power/`. Throws an `InputError` with every problem. */
export function readPowerCase(folder: string, variant?: string): PowerCase {
  return readHalf(POWER_HALF, folder, variant);
}

function readLines(half: Half, buses: Buses): Line[] {
  const table = half.table("lines", POWER_COLUMNS.lines);
  checkEnds(table, buses);
  return table.rows.map(({ values: { phase_shift, ...line } }) => ({ ...line, phaseShift: phase_shift }));
}

function readRenewables(half: Half, buses: Buses, profiles: ProfileTable): Renewable[] {
  const table = half.table("renewables", POWER_COLUMNS.renewables);
  checkReferences(table, "bus", buses);
  return table.rows.map((row) => {
    const { id, bus, capacity } = row.values;
    const [profile, minProfile] = [
      profiles.nonNegative(row, "profile"),
      profiles.nonNegative(row, "min_profile", 0),
    ];
    const t = minProfile.findIndex((least, hour) => least > 0 && least > profile[hour % profile.length]);
    if (t >= 0)
      row.report(
        ["min_profile", "profile"],
        `The minimum is above the forecast in period ${t + 1}.`,
        "Lower it in profiles.csv.",
      );
    return { id, bus, capacity, profile, minProfile };
  });
}

function readLoads(half: Half, buses: Buses, profiles: ProfileTable): PowerLoad[] {
  const table = half.table("loads", POWER_COLUMNS.loads);
  checkReferences(table, "bus", buses);
  return table.rows.map((row) => ({ ...row.values, profile: profiles.signed(row, "profile") }));
}

function readReserves(half: Half, profiles: ProfileTable): Reserve[] {
  const table = half.table("reserves", POWER_COLUMNS.reserves);
  return table.rows.map((row) => ({ ...row.values, profile: profiles.nonNegative(row, "profile") }));
}
