import type { Command } from "commander";
import { InputError } from "../../lib/errors.js";
import type { InputsStatus, RunStatus } from "../../lib/live/types.js";
import { wholeNumber } from "../../lib/service/options.js";
import { ExitCode } from "../../lib/service/program.js";
import type { RunRecord } from "../../services/orchestrator/runs/ledger.js";
import { uploadInputs } from "../../toolkit/remote/inputs.js";
import { Refused } from "../../toolkit/remote/server.js";
import { printable } from "../../toolkit/text/table.js";
import { describeInputs, describeRecord, describeStatus } from "../remote/live-text.js";
import { addServerFlags, Server, type ServerFlags } from "../remote/server.js";
import { addRunFlags, demandApplicable, RUN_SETTINGS, settingsFrom } from "../run/flags.js";

interface Flags extends ServerFlags {
  json?: boolean;
  name?: string;
  day?: number;
  withdraw?: boolean;
  reset?: boolean;
}

const HELP = `
Example, where $ORCHESTRATOR and $OWN stand for each service's --server and --token-file:
  RUN=$(gridpipe live start $ORCHESTRATOR --name "Winter trial")
  gridpipe live inputs $RUN profiles.csv $OWN
  gridpipe live ready $RUN --day 1 $OWN
  gridpipe live status $RUN $OWN`;

const pathOf = (run: string, route = "") => `v1/runs/${encodeURIComponent(run)}${route}`;

function print<T>({ json }: Flags, answer: T, describe: (answer: T) => string): void {
  console.log(json ? JSON.stringify(answer, null, 2) : printable(describe(answer)));
}

export function register(program: Command): void {
  const live = program
    .command("live")
    .summary("run day by day on services, as each operator gets ready")
    .description("Start a run that stays open, and do an operator's daily part in it.")
    .addHelpText("after", HELP);
  const command = (name: string, description: string, service = "your operator's own HTTP address") =>
    addServerFlags(live.command(name).description(description), service).option(
      "--json",
      "print the service's answer",
    );

  const start = command("start", "Start a live run, and print its id.", "the orchestrator");
  addRunFlags(
    start,
    RUN_SETTINGS.filter((key) => key !== "days"),
  )
    .option("--name <text>", "what to call the run; all three parties see it")
    .action(async (flags: Flags) => {
      const settings = settingsFrom(flags);
      demandApplicable(settings);
      const { startRun } = await import("../../toolkit/remote/run.js");
      const body = { ...settings, name: flags.name, live: true };
      print(flags, await startRun(new Server(flags), body, { onNotice: console.error }), ({ id }) => id);
    });

  command(
    "status <run>",
    "Show whom the next day waits for, and any message held for approval.",
    "any of the three services",
  ).action(status);

  command("inputs <run> [files...]", "Hand in files or a case folder, and check the next day's inputs.")
    .option("--reset", "first drop the run's uploads, and go back to the service's case folder")
    .action(inputs);

  for (const [name, description, day] of [
    ["ready", "Declare the next day ready, which fixes its inputs.", "the next day"],
    ["redo", "Ask for the latest day to be redone, or agree to that.", "the latest finished day"],
  ]) {
    command(`${name} <run>`, description)
      .option("--day <n>", `do so only if this is ${day}`, wholeNumber(1, 99_999))
      .option("--withdraw", "take that back")
      .action(async (run: string, flags: Flags) => {
        const server = new Server(flags);
        const next = async () => (await server.get<RunStatus>(pathOf(run, "/status"))).day;
        const day = flags.day ?? Math.max(1, (await next()) - Number(name === "redo"));
        const body = { day, withdraw: flags.withdraw };
        print(flags, await server.post<RunStatus>(pathOf(run, `/${name}`), body), describeStatus);
      });
  }

  for (const [name, description] of [
    ["approve", "Let a held message leave. `status` shows it, and its id."],
    ["reject", "Keep a held message from leaving. The day can then be tried again."],
  ]) {
    command(`${name} <run> <message>`, description).action(
      async (run: string, message: string, flags: Flags) =>
        print(
          flags,
          await new Server(flags).post<RunStatus>(pathOf(run, `/${name}`), { message }),
          describeStatus,
        ),
    );
  }

  command(
    "stop <run>",
    "Close a live run. Its days stay, and the console can resume it.",
    "the orchestrator",
  ).action(async (run: string, flags: Flags) =>
    print(flags, await new Server(flags).post<RunRecord>(pathOf(run, "/cancel")), describeRecord),
  );
}

async function status(run: string, flags: Flags): Promise<void> {
  const server = new Server(flags);
  try {
    print(flags, await server.get<RunStatus>(pathOf(run, "/status")), describeStatus);
  } catch (error) {
    // The orchestrator has no such route.
    if (!(error instanceof Refused && error.status === 404)) throw error;
    const record = await server.get<RunRecord>(pathOf(run)).catch(() => {
      throw new InputError(
        `${flags.server} has no run ${run}. Check the id, and that the run has been opened there.`,
      );
    });
    print(flags, record, describeRecord);
  }
}

async function inputs(run: string, files: string[], flags: Flags): Promise<void> {
  const server = new Server(flags);
  if (flags.reset) await server.post(pathOf(run, "/inputs/reset"));
  const answer = await (files.length > 0
    ? uploadInputs(server, run, files)
    : server.get<InputsStatus>(pathOf(run, "/inputs")));
  print(flags, answer, describeInputs);
  if (answer.problem) process.exitCode = ExitCode.badInput;
}
