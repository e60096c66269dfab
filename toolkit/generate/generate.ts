import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "csv-stringify/sync";
import YAML from "yaml";
import { InputError } from "../../lib/errors.js";
import { addElectrolysers } from "./electrolysers.js";
import { atFullOutput, atMinimumOutput, GAS_PRICE, randomFleet } from "./fleet.js";
import { type GasAdditions, randomGasTables } from "./gas.js";
import { powerSettings, randomPowerTables } from "./power.js";
import { randomPowerStorage } from "./power-storage.js";
import { Random } from "./random.js";

export interface CaseSize extends GasAdditions {
  buses: number;
  /** By default half the buses, and at least 4. */
  gasNodes?: number;
  /** By default a third of the buses, and at least 4. */
  units?: number;
  /** By default 30% of the units, and at least 2. */
  gasUnits?: number;
  /** By default none. Each comes with a bus and a wind farm of its own. */
  electrolysers?: number;
  /** By default 24. */
  periods?: number;
  /** By default none. Stores leave the rest of the case as it is. */
  batteries?: number;
  reservoirs?: number;
  /** By default 1. */
  seed?: number;
}

const MOST_PLACES = 2000;

function counted(what: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError(`The ${what} must be a whole number from ${min} to ${max}, not ${value}.`);
}

/** A meshed and congested case, as the text of each file by relative path. A size gives the same case each time. */
export function generateCase(size: CaseSize): Map<string, string> {
  const buses = counted("number of buses", size.buses, 2, MOST_PLACES);
  const nodes = counted(
    "number of gas nodes",
    size.gasNodes ?? Math.max(4, Math.round(buses / 2)),
    2,
    MOST_PLACES,
  );
  const units = counted("number of units", size.units ?? Math.max(4, Math.round(buses / 3)), 2, MOST_PLACES);
  const gasUnits = counted(
    "number of gas units",
    size.gasUnits ?? Math.max(2, Math.round(0.3 * units)),
    1,
    units,
  );
  const periods = counted("number of periods", size.periods ?? 24, 2, 24);
  const electrolysers = counted("number of electrolysers", size.electrolysers ?? 0, 0, buses);
  const batteries = counted("number of batteries", size.batteries ?? 0, 0, MOST_PLACES);
  const reservoirs = counted("number of reservoirs", size.reservoirs ?? 0, 0, MOST_PLACES);
  const seed = counted("seed", size.seed ?? 1, 0, 2 ** 32 - 1);
  const gasStores = counted("number of gas stores", size.gasStores ?? 0, 0, nodes);

  const random = new Random(seed);
  const fleet = randomFleet(random, units, gasUnits, buses);
  const coupled = fleet
    .filter(({ fuel }) => fuel === "gas")
    .map((unit) => ({
      id: unit.id,
      // The tables keep five digits, which can raise the burn by 5e-5 of itself.
      minGas: Math.ceil(100.01 * atMinimumOutput(unit)) / 100,
      maxGas: Math.ceil(10.1 * atFullOutput(unit)) / 10,
      price: GAS_PRICE,
    }));
  const name = `generated-${buses}-${nodes}-seed-${seed}`;
  const documents = {
    contract: { format: 1, name, periodsPerDay: periods, gasUnit: "t", units: coupled },
    "gas/settings": { format: 1, pressureUnit: "bar" },
    "power/settings": powerSettings(periods),
  };
  const gas = randomGasTables(random, coupled, nodes, periods, { ...size, gasStores, seed });
  const power = randomPowerTables(random, fleet, buses, periods);
  const tables: Record<string, object[]> = {
    ...gas,
    ...power,
    // A stream of its own, so that what is drawn next is the same with or without stores.
    ...randomPowerStorage(new Random(~seed), power, { batteries, reservoirs }),
  };
  if (electrolysers > 0)
    Object.assign(documents.contract, { injections: addElectrolysers(random, tables, electrolysers) });
  const cast = { number: (value: number) => String(Number(value.toPrecision(5))) };
  return new Map([
    ...Object.entries(documents).map(([path, keys]) => [`${path}.yaml`, YAML.stringify(keys)] as const),
    ...Object.entries(tables)
      .filter(([, rows]) => rows.length > 0)
      .map(([path, rows]) => [`${path}.csv`, stringify(rows, { header: true, cast })] as const),
  ]);
}

/** Writes `generateCase(size)` into a folder. It never replaces a file. */
export function writeGeneratedCase(folder: string, size: CaseSize): void {
  for (const [path, text] of generateCase(size)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text, { flag: "wx" });
  }
}
