import { readComponents } from "../../../lib/case/component.js";
import { type HalfFormat, readHalf } from "../../../lib/case/half.js";
import { name } from "../../../lib/tables/fields.js";
import { GAS_COMPONENTS } from "../components/index.js";
import { GAS_COLUMNS } from "./columns.js";
import type { GasCase } from "./types.js";

export const GAS_HALF: HalfFormat<GasCase, "pressureUnit"> = {
  side: "gas",
  settings: ["pressureUnit"],
  tables: [...Object.keys(GAS_COLUMNS), "profiles"],
  build: (half) => ({
    contract: half.contract,
    pressureUnit: half.settings.pressureUnit.read(name),
    ...readComponents(GAS_COMPONENTS, half),
  }),
};

/** Opens only the contract and `gas/`. Throws an `InputError` with every problem. */
export function readGasCase(folder: string, variant?: string): GasCase {
  return readHalf(GAS_HALF, folder, variant);
}
