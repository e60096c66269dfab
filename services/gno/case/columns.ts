import { columnsByTable } from "../../../lib/case/component.js";
import { GAS_COMPONENTS } from "../components/index.js";

type Format = (typeof GAS_COMPONENTS)[keyof typeof GAS_COMPONENTS];

/** The gas half's tables, apart from `profiles`. */
export const GAS_COLUMNS = columnsByTable<Format>(GAS_COMPONENTS);
