import type { InputsStatus, RunStatus } from "../../lib/live/types.js";
import { describeWait } from "../../lib/run/waiting.js";
import { counted } from "../../lib/words.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { formatNumber, formatTable } from "../../toolkit/text/table.js";

const lines = (...all: (string | false | undefined)[]) => all.filter(Boolean).join("\n");

export function describeStatus({
  day,
  date,
  ready,
  begun,
  redo,
  waitingFor,
  setback,
  held,
}: RunStatus): string {
  const state = ready ? "is ready here" : "is not ready here";
  return lines(
    `Day ${day}${date ? ` (${date})` : ""} ${begun ? "has begun" : state}.`,
    setback && `Its last attempt ended: ${setback}`,
    redo && `You have asked to redo day ${day - 1}.`,
    ...waitingFor.map((wait) => describeWait(wait)),
    held &&
      `\nThis would be sent in ${held.method}:\n${JSON.stringify(held.message)}\n\nIts id is ${held.id}`,
  );
}

export function describeRecord({
  name,
  state,
  daysDone,
  error,
  setback,
  waitingFor = [],
}: RunRecord): string {
  return lines(
    `${name ?? "The run"} is ${state}, with ${counted(daysDone, "day")} finished.`,
    error?.message,
    setback && `The last attempt at day ${daysDone + 1} ended: ${setback.message}`,
    ...waitingFor.map((wait) => describeWait(wait)),
  );
}

export function describeInputs({ day, files, problem, warning }: InputsStatus): string {
  const rows = files.map(({ path, bytes, source, changed }) => [
    path,
    formatNumber(bytes),
    source,
    changed ? "yes" : "",
  ]);
  return lines(
    formatTable(["File", "Bytes", "From", "Changed"], rows),
    warning,
    problem ?? `Day ${day} can be solved from these files.`,
  );
}
