import type { Side } from "../../lib/case/types.js";
import type { Columns } from "../../lib/tables/header.js";
import { POWER_COLUMNS } from "../../services/eno/case/columns.js";
import { GAS_COLUMNS } from "../../services/gno/case/columns.js";

/** Each half's tables and their columns, apart from `profiles`. */
export const CASE_TABLES: Record<Side, Record<string, Columns>> = { gas: GAS_COLUMNS, power: POWER_COLUMNS };
