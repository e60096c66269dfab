import type { Operator } from "../../../lib/operator/operator.js";
import type { PowerCase, UnitState } from "../case/types.js";

export type Eno = Operator<PowerCase, UnitState[]>;
