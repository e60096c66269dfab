import type { Operator } from "../../../lib/operator/operator.js";
import type { GasCase } from "../case/types.js";
import type { GasState } from "./day.js";

export type Gno = Operator<GasCase, GasState>;
