import type { Operator } from "../../../lib/operator/operator.js";
import type { PowerCase } from "../case/types.js";
import type { PowerState } from "./day.js";

export type Eno = Operator<PowerCase, PowerState>;
