import { mkdirSync } from "node:fs";
import type { StudyAnswers } from "../../lib/report/study.js";
import type { Method, RunSettings } from "../../lib/run/settings.js";
import { checkCase } from "../case/check.js";
import { type QueueAddress, readAddress } from "../queue/address.js";
import { writeStudyReport } from "../report/write.js";
import { type CaseSource, readChangedCase } from "../scenarios/changed-case.js";
import type { ScenarioTable } from "../scenarios/table.js";
import { answersOf } from "./answers.js";
import {
  checkStudyFolder,
  resumeOrBegin,
  WORST_LISTED,
  writeKeptResults,
  writeStudyTable,
} from "./folder.js";
import { runLocally } from "./local.js";
import { planStudy, type Scenario } from "./plan.js";
import { type Reply, replyOf } from "./reply.js";
import { rowsOf, type StudyRow } from "./rows.js";
import { StudyStore } from "./store.js";

export interface StudyProgress {
  stage: "checking" | "running";
  done: number;
  total: number;
  /** At the pace since this call began to run scenarios. It is absent until one has finished. */
  secondsLeft?: number;
}

export interface StudyOptions {
  /** Runs each scenario that names no method by each of these. */
  methods?: Method[];
  /** The study's folder, from which it also resumes. Left out, nothing is written. */
  out?: string;
  /** Replaces the study that `out` holds. */
  force?: boolean;
  /** How many of the worst scenarios keep their full results. `Infinity` keeps all. */
  keep?: number;
  /** Scenarios at once on this machine. Left out, there is one for each core. */
  jobs?: number;
  /** Has `gridpipe worker` run the scenarios, through this Redis. */
  queue?: QueueAddress;
  /** Ends the study early. The scenarios that have not finished are then `pending`. */
  signal?: AbortSignal;
  onProgress?(progress: StudyProgress): void;
  /** Hears warnings, and news of the queue. */
  onNotice?(notice: string): void;
}

export interface StudyResult {
  rows: StudyRow[];
  answers: StudyAnswers;
  /** The path of `report.html`, where there is a folder. */
  report?: string;
}

export async function runStudy(
  source: CaseSource,
  table: ScenarioTable,
  settings: RunSettings,
  options: StudyOptions,
): Promise<StudyResult> {
  const { out, methods, signal, onProgress, onNotice } = options;
  const keep = out === undefined ? 0 : (options.keep ?? WORST_LISTED);
  if (options.queue) readAddress(options.queue);
  if (out !== undefined) checkStudyFolder(out);
  checkCase(source.folder, { gasVariant: settings.gasVariant, powerVariant: settings.powerVariant });
  const plan = { read: (run: RunSettings) => readChangedCase(source, run), settings, methods };
  const { scenarios, warnings } = await planStudy(table.rows, plan, (done, total) => {
    signal?.throwIfAborted();
    onProgress?.({ stage: "checking", done, total });
  });
  for (const warning of [...table.notes, ...warnings]) onNotice?.(warning);

  if (out !== undefined) mkdirSync(out, { recursive: true });
  const store = new StudyStore(out);
  try {
    const id = resumeOrBegin(store, scenarios, out, options.force);
    await runRest(id, scenarios, store, { ...options, keep });
    if (out !== undefined && !signal?.aborted) {
      const byId = new Map(scenarios.map((scenario) => [scenario.id, scenario]));
      const kept = store.worst(keep).flatMap((each) => byId.get(each) ?? []);
      writeKeptResults(out, store, kept, source.folder);
    }
    const finished = store.finished();
    const rows = rowsOf(table.inputs, scenarios, finished);
    const answers = answersOf(scenarios, finished, store.worst(WORST_LISTED));
    if (out === undefined) return { rows, answers };
    writeStudyTable(out, rows);
    return { rows, answers, report: writeStudyReport(out, answers) };
  } finally {
    store.close();
  }
}

/** What has not been run, what failed, and what lacks a full result that is now to be kept. */
function stillToRun(scenarios: Scenario[], store: StudyStore, keep: number): Scenario[] {
  const [finished, kept] = [store.finished(), new Set(store.worst(keep))];
  return scenarios.filter(({ id }) => {
    const { trial, folder } = finished.get(id) ?? {};
    return !trial || (kept.has(id) && !folder && !store.packed(id));
  });
}

async function runRest(
  study: string,
  scenarios: Scenario[],
  store: StudyStore,
  { keep, queue, jobs, signal, onProgress, onNotice }: StudyOptions & { keep: number },
): Promise<void> {
  const rest = stillToRun(scenarios, store, keep);
  const [total, started] = [scenarios.length, performance.now()];
  let left = rest.length;
  onProgress?.({ stage: "running", done: total - left, total });
  const onReply = (scenario: Scenario, reply: Reply) => {
    store.record(scenario, reply, keep);
    left--;
    const secondsLeft = (left * (performance.now() - started)) / 1000 / (rest.length - left);
    onProgress?.({ stage: "running", done: total - left, total, secondsLeft });
  };
  if (queue && left > 0) {
    const { submit } = await import("../queue/submit.js");
    await submit(queue, study, rest, { signal, onReply, onNotice });
  } else {
    await runLocally(rest, {
      workers: jobs,
      signal,
      onOutcome: (job, outcome) => onReply(job, replyOf(outcome)),
    });
  }
}
