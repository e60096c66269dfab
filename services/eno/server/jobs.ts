/** What the ENO runs in its solver threads. */
import "../../../lib/solver/warm-up.js";

export { redispatchDay } from "../model/redispatch.js";
export { scheduleDay } from "../model/schedule.js";
