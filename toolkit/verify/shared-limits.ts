import { total } from "../../lib/numbers.js";
import { SHARED_LIMITS, type StatedLimit, statedLimits } from "../../lib/results/shared-limits.js";
import type { DayTables } from "../../lib/run/result.js";
import type { Audit } from "./audit.js";
import type { GasPeriod } from "./gas/period.js";
import type { PowerPeriod } from "./power/period.js";
import { gasWithReserve } from "./power/reserve-gas.js";
import { gasFloor } from "./tolerances.js";

/** The ENO's note on a day when no schedule keeps to the shared limits. */
const OVERRUN = /could not keep to the shared gas limits in periods? ([\d, ]+)/;

/**
 * `Σ weight · gas ≤ bound` for each shared limit, over all the periods that it has terms in. A limit is waived
 * when the day notes an overrun in one of them. That note is the ENO's, so without the power side only the
 * rows' form is checked. Where `reserveNeedsGas`, a positive weight takes a unit's gas with its reserve called.
 */
export function checkSharedLimits(
  audit: Audit,
  { tables, notes }: { tables: DayTables; notes: string[] },
  gas: GasPeriod[],
  power?: PowerPeriod[],
  reserveNeedsGas = false,
): void {
  if (!tables[SHARED_LIMITS] || !checkRows(audit, tables, gas) || !power) return;
  const burnt = power.map(
    ({ units, electrolysers }) => new Map([...units, ...electrolysers].map((row) => [row.part.id, row.gas])),
  );
  const called = reserveNeedsGas
    ? power.map(({ units }) => new Map(units.map((row) => [row.part.id, gasWithReserve(row)])))
    : burnt;
  const overruns = new Set(notes.flatMap((note) => OVERRUN.exec(note)?.[1].split(",").map(Number) ?? []));
  for (const limit of statedLimits(tables)) {
    if (limit.terms.some(({ period }) => overruns.has(period))) continue;
    const terms = limit.terms.map(({ period, id, weight }) => {
      const raised = weight > 0 ? called[period - 1].get(id) : undefined;
      return weight * (raised ?? burnt[period - 1].get(id) ?? 0);
    });
    const what = `The weighted gas of shared limit ${limit.number}${reserveNeedsGas ? ", with reserve," : ""}`;
    const floor = gasFloor(total(terms.map(Math.abs)));
    audit.at({ period: onlyPeriod(limit) }).atMost("shared-limit", what, total(terms), limit.bound, floor);
  }
}

function onlyPeriod({ terms }: StatedLimit): number | undefined {
  return terms.every(({ period }) => period === terms[0].period) ? terms[0].period : undefined;
}

/** Each row is one term of one limit, for a gas unit or an injection, and a period of the case. */
function checkRows(dayAudit: Audit, tables: DayTables, gas: GasPeriod[]): boolean {
  const units = new Set([...gas[0].offtakes, ...gas[0].injections].map(({ part }) => part.id));
  const bounds = new Map<unknown, unknown>();
  const seen = new Set<string>();
  let sound = true;
  for (const { period, id = "", number, weight, bound } of tables[SHARED_LIMITS]) {
    const term = `${number} ${period} ${id}`;
    let fault: string | undefined;
    if (!units.has(id) || !gas[period - 1]) fault = "a row for an id or a period that the case does not have";
    else if (!Number.isInteger(number)) fault = "a row whose number is not a whole number";
    else if (![weight, bound].every(Number.isFinite))
      fault = "a weight or a bound that is not a finite number";
    else if (seen.has(term)) fault = `this row of limit ${number} twice`;
    else if ((bounds.get(number) ?? bound) !== bound) fault = `two bounds for limit ${number}`;
    else bounds.set(number, bound);
    seen.add(term);
    const message = () => `${SHARED_LIMITS}.csv has ${fault}.`;
    sound = dayAudit.at({ period, id }).require("rows", !fault, message) && sound;
  }
  return sound;
}
