import { columnsByTable } from "../../../lib/case/component.js";
import type { Row, Values } from "../../../lib/tables/table.js";
import { POWER_COMPONENTS } from "../components/index.js";
import type { CURVES, STARTUP_COSTS } from "../components/unit-curves.js";

export { curveOf, startupCostsOf } from "../components/unit-curves.js";

type Format = (typeof POWER_COMPONENTS)[keyof typeof POWER_COMPONENTS] | typeof CURVES | typeof STARTUP_COSTS;

/** The power half's tables, apart from `profiles`. */
export const POWER_COLUMNS = columnsByTable<Format>(POWER_COMPONENTS);

export type RowOf<Name extends keyof typeof POWER_COLUMNS> = Row<Values<(typeof POWER_COLUMNS)[Name]>>;
