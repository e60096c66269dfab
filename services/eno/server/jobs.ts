/** What the ENO runs in its solver threads. */
export { redispatchDay } from "../model/redispatch.js";
export { scheduleDay } from "../model/schedule.js";
