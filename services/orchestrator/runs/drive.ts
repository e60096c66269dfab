import type { RunDayResponse } from "../../../lib/generated/gridpipe/control/v1/control.js";
import { decodeLabels } from "../../../lib/messages/contract.js";
import { decodeReport } from "../../../lib/messages/day-report.js";
import { Fault } from "../../../lib/rpc/fault.js";
import { STEPS, type Step } from "../../../lib/run/progress.js";
import type { DaySummary, DayTables } from "../../../lib/run/result.js";
import { usesAdmm } from "../../../lib/run/settings.js";
import { joinReports, type Terms } from "../../../lib/run/summary.js";
import { runAdmmDay } from "../admm/day.js";
import type { Drive } from "./types.js";

export type { Drive };

/** Opens the run on both sides, which compare their contracts. */
export async function openRun({ operators, run, settings, extras = {}, signal }: Drive): Promise<Terms> {
  for (const role of settings.lookAhead || extras.live ? (["gno", "eno"] as const) : []) {
    const { lookAhead, live } = await operators[role].control.describe({}, { signal });
    if (extras.live && !live) throw new Fault("NO_LIVE_RUNS", undefined, role);
    if (settings.lookAhead && !lookAhead) throw new Fault("NO_LOOK_AHEAD", undefined, role);
  }
  const { n1, ...gasSettings } = settings;
  if (n1 && !(await operators.eno.control.describe({}, { signal })).n1)
    throw new Fault("NO_N_1", undefined, "eno");
  const request = { run, settings, readsLabels: true, ...extras };
  await operators.gno.control.openRun({ ...request, settings: gasSettings }, { signal });
  const { caseName, gasUnit, labels } = await operators.eno.control.openRun(request, { signal });
  return { name: caseName, gasUnit, ...decodeLabels(labels) };
}

/** Starts a day on both sides, and collects what they disclose of it. */
export async function runDay(
  drive: Drive,
  day: number,
  attempt = 0,
): Promise<{ summary: DaySummary; tables: DayTables }> {
  const { operators, run, signal, report } = drive;
  const onReply = ({ step, round }: RunDayResponse) => {
    if (Object.hasOwn(STEPS, step)) report({ type: "step", day, step: step as Step, round });
  };
  const sides = [operators.gno.control, operators.eno.control];
  for (const side of sides)
    await side.runDay({ run, day, attempt: attempt || undefined }, { signal, onReply });
  const admm = usesAdmm(drive.settings) ? await runAdmmDay(drive, day) : undefined;
  const replies = await Promise.all(sides.map((side) => side.getDay({ run, day }, { signal })));
  const { summary, tables } = joinReports(day, replies.map(decodeReport));
  return { summary: { ...summary, ...admm }, tables };
}

/** A fault in words, with the operator's own reason if it discloses that. */
export async function explain({ operators, run }: Drive, fault: Fault): Promise<string> {
  if (fault.origin !== "gno" && fault.origin !== "eno") return fault.message;
  const asked = operators[fault.origin].control.getFailure({ run }, { signal: AbortSignal.timeout(5000) });
  const reason = await asked.catch((error) => {
    if (!(error instanceof Fault)) throw error;
  });
  return reason?.explanation && reason.explanation !== fault.code
    ? `${fault.message}\n${reason.explanation}`
    : fault.message;
}
