import { readComponents } from "../../../lib/case/component.js";
import { type HalfFormat, readHalf } from "../../../lib/case/half.js";
import { flag, number, orElse } from "../../../lib/tables/fields.js";
import { POWER_COMPONENTS } from "../components/index.js";
import { POWER_COLUMNS } from "./columns.js";
import { readDemandResponse } from "./demand-response.js";
import type { PowerCase } from "./types.js";

const SETTINGS = [
  "sheddingCost",
  "baseMva",
  "demandResponse",
  "reserveNeedsGas",
  "reserveShortfallCost",
] as const;

export const POWER_HALF: HalfFormat<PowerCase, (typeof SETTINGS)[number]> = {
  side: "power",
  settings: [...SETTINGS],
  tables: [...Object.keys(POWER_COLUMNS), "profiles"],
  build(half) {
    const { contract, settings } = half;
    return {
      contract,
      sheddingCost: settings.sheddingCost.read(number({ above: 0 })),
      baseMva: settings.baseMva.read(orElse(number({ above: 0 }), 100)),
      demandResponse: readDemandResponse(
        settings.demandResponse,
        contract.periodsPerDay,
        contract.periodMinutes,
      ),
      reserveNeedsGas: settings.reserveNeedsGas.read(flag) || undefined,
      reserveShortfallCost: settings.reserveShortfallCost.read(orElse(number({ above: 0 }), undefined)),
      ...readComponents(POWER_COMPONENTS, half),
    };
  },
};

/** Opens only the contract and `power/`. Throws an `InputError` with every problem. */
export function readPowerCase(folder: string, variant?: string): PowerCase {
  return readHalf(POWER_HALF, folder, variant);
}
