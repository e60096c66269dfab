import { type ChildProcess, fork, type Serializable } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { InputError } from "../../lib/errors.js";
import type { Role } from "../../lib/identity/identity.js";
import type { OperatorRole } from "../../lib/operator/operator.js";
import { packageRoot } from "../../lib/package.js";
import type { LogLevel } from "../../lib/service/log.js";
import { unlessAborted } from "../../lib/signals.js";
import type { Orchestrator } from "../../services/orchestrator/runs/orchestrator.js";

/** A local run has no deadline to speak of: its user can press Ctrl-C. */
const WEEK = 7 * 24 * 3600;

export interface StackOptions {
  admm: boolean;
  logLevel: LogLevel;
  stores?: string;
  /** Runs while the operators start. What it throws is thrown by `use`. */
  meanwhile?: () => void;
}

/**
 * The three services on loopback, with throw-away keys: each operator in a process of its own, and the
 * orchestrator in this one. The operators are gone when it is closed, or when this process dies.
 */
export class LocalStack {
  readonly #children = { gno: spawnOperator("gno"), eno: spawnOperator("eno") };
  readonly #lost = new AbortController();
  readonly #exits = Object.entries(this.#children).map(async ([role, child]) => {
    await once(child, "exit").catch(() => {});
    this.#lost.abort(new Error(`The ${role.toUpperCase()}'s process ended unexpectedly.`));
  });
  readonly #started: Promise<Orchestrator>;
  #orchestrator?: Orchestrator;

  constructor(caseFolder: string, options: StackOptions) {
    this.#started = this.#start(caseFolder, options);
  }

  /** It throws as soon as an operator's process ends. */
  use<T>(work: (orchestrator: Orchestrator) => Promise<T>): Promise<T> {
    return unlessAborted(this.#started.then(work), this.#lost.signal);
  }

  /** Empties the three stores, between two runs. */
  forgetRuns(): Promise<void> {
    return this.use(async ({ ledger }) => {
      ledger.store.clear();
      await Promise.all(Object.values(this.#children).map((child) => ask(child, "forget")));
    });
  }

  async close(): Promise<void> {
    await this.#orchestrator?.close();
    for (const child of Object.values(this.#children)) child.kill("SIGKILL");
    await Promise.all(this.#exits);
  }

  async #start(
    caseFolder: string,
    { admm, logLevel, stores, meanwhile }: StackOptions,
  ): Promise<Orchestrator> {
    // Loaded while the children start.
    const keys = await (await import("../../lib/identity/issue.js")).issueTrialIdentities();
    const common = { case: caseFolder, disclose: "full", admm, logLevel, deadline: WEEK, solverThreads: 2 };
    const configOf = (role: Role) => ({
      ...common,
      fixedCase: true,
      security: keys[role],
      data: stores && join(stores, role),
    });
    const [gno, { Orchestrator }] = await Promise.all([
      configure(this.#children.gno, configOf("gno")),
      import("../../services/orchestrator/runs/orchestrator.js"),
      new Promise(setImmediate).then(meanwhile),
    ]);
    const eno = await configure(this.#children.eno, { ...configOf("eno"), gno });
    this.#orchestrator = new Orchestrator({ ...configOf("orchestrator"), gno, eno, maxRuns: 1, retries: 2 });
    return this.#orchestrator;
  }
}

/** Lends a `LocalStack`, and closes it. */
export async function withLocalStack<T>(
  caseFolder: string,
  options: StackOptions,
  use: (orchestrator: Orchestrator) => Promise<T>,
): Promise<T> {
  const stack = new LocalStack(caseFolder, options);
  try {
    return await stack.use(use);
  } finally {
    await stack.close();
  }
}

function spawnOperator(role: OperatorRole): ChildProcess {
  const entry = join(packageRoot, "dist/bundle/operator-process.js");
  // An operator trusts only the run's own authority, and Node is slow to parse a bundle of others at its start.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return fork(entry, [role], { stdio: ["ignore", "ignore", "inherit", "ipc"], execArgv: [], env });
}

/** A child that has died never answers: its exit tells. */
async function ask(child: ChildProcess, message: Serializable): Promise<unknown> {
  child.send(message, () => {});
  return (await once(child, "message"))[0];
}

/** Sends an operator its settings, and returns its address once it listens. It answers in words if it cannot. */
async function configure(child: ChildProcess, config: object): Promise<string> {
  const port = await ask(child, config);
  if (typeof port === "string") throw new InputError(port);
  return `127.0.0.1:${port}`;
}
