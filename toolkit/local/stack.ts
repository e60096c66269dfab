import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { InputError } from "../../lib/errors.js";
import type { Role } from "../../lib/identity/identity.js";
import type { OperatorRole } from "../../lib/operator/operator.js";
import { packageRoot } from "../../lib/package.js";
import type { LogLevel } from "../../lib/service/log.js";
import type { Orchestrator } from "../../services/orchestrator/runs/orchestrator.js";

/** A local run has no deadline to speak of: its user can press Ctrl-C. */
const WEEK = 7 * 24 * 3600;

export interface StackOptions {
  admm: boolean;
  logLevel: LogLevel;
  stores?: string;
}

/**
 * Lends the three services on loopback, with throw-away keys: each operator in a process of its own, and the
 * orchestrator in this one. The operators are gone when this returns, or when this process dies.
 */
export async function withLocalStack<T>(
  caseFolder: string,
  { admm, logLevel, stores }: StackOptions,
  use: (orchestrator: Orchestrator) => Promise<T>,
): Promise<T> {
  const children = { gno: spawnOperator("gno"), eno: spawnOperator("eno") };
  const exits = Object.entries(children).map(([role, child]) => once(child, "exit").then(() => role));
  const lost = Promise.race(exits).then((role) => {
    throw new Error(`The ${role.toUpperCase()}'s process ended unexpectedly.`);
  });
  let orchestrator: Orchestrator | undefined;

  const startAndUse = async () => {
    // Loaded while the children start.
    const keys = await (await import("../../lib/identity/issue.js")).issueTrialIdentities();
    const common = { case: caseFolder, disclose: "full", admm, logLevel, deadline: WEEK, solverThreads: 1 };
    const configOf = (role: Role) => ({
      ...common,
      fixedCase: true,
      security: keys[role],
      data: stores && join(stores, role),
    });
    const [gno, { Orchestrator }] = await Promise.all([
      configure(children.gno, configOf("gno")),
      import("../../services/orchestrator/runs/orchestrator.js"),
    ]);
    const eno = await configure(children.eno, { ...configOf("eno"), gno });
    orchestrator = new Orchestrator({ ...configOf("orchestrator"), gno, eno, maxRuns: 1, retries: 2 });
    return use(orchestrator);
  };

  try {
    return await Promise.race([startAndUse(), lost]);
  } finally {
    await orchestrator?.close();
    for (const child of Object.values(children)) child.kill("SIGKILL");
    await Promise.all(exits);
  }
}

function spawnOperator(role: OperatorRole): ChildProcess {
  const entry = join(packageRoot, "dist/bundle/operator-process.js");
  // An operator trusts only the run's own authority, and Node is slow to parse a bundle of others at its start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return fork(entry, [role], { stdio: ["ignore", "ignore", "inherit", "ipc"], execArgv: [], env });
}

/** Sends an operator its settings, and returns its address once it listens. It answers in words if it cannot. */
async function configure(child: ChildProcess, config: object): Promise<string> {
  child.send(config);
  const [port] = await once(child, "message");
  if (typeof port === "string") throw new InputError(port);
  return `127.0.0.1:${port}`;
}
