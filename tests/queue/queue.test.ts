import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Redis } from "ioredis";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { freePort, startRedis } from "../../bench/study/redis.js";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { loadCase, study as runStudy } from "../../toolkit/library.js";
import { PREFIX, queueName } from "../../toolkit/queue/protocol.js";
import { serveQueue } from "../../toolkit/queue/worker.js";
import { studyVersion } from "../../toolkit/study/version.js";
import { studyTable, tableFile } from "../study/support.js";
import { gridpipe, MAIN } from "../support/cli.js";
import { scratch } from "../support/folders.js";
import { shortCase } from "../support/short-case.js";

const PASSWORD = "correct-horse-battery";
const home = scratch();
const env = { ...process.env, GRIDPIPE_REDIS_PASSWORD: PASSWORD, TMPDIR: home };
const [port, tlsPort] = [await freePort(), await freePort()];
const QUEUE = ["--queue", `redis://127.0.0.1:${port}`];
const [cert, key] = [join(home, "cert.pem"), join(home, "key.pem")];
const JOBS = `${PREFIX}:${queueName(studyVersion())}`;

// The last row has no power schedule, so it is a row with a reason.
const factors = [...range(4).map((k) => 1 + k / 5), 0.01];
const table = tableFile(
  ["scenario,scale.power.loads.*.demand", ...factors.map((x, k) => `s${k},${x}`)].join("\n"),
);
const STUDY = ["study", shortCase(), table, "--methods", "co,do", "--keep", "2"];

const started = [];
let [stopRedis, redis, expected] = [];
let workers = [];

const until = (condition) => vi.waitUntil(condition, { timeout: 120_000, interval: 10 });

function start(args, main = MAIN, extra = {}) {
  const child = spawn(process.execPath, [main, ...args], { cwd: home, env: { ...env, ...extra } });
  const running = { child, log: "", exit: once(child, "close").then(([code]) => code) };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (running.log += text));
  started.push(running);
  return running;
}

async function startWorker(main = MAIN, queue = QUEUE, extra = {}) {
  const worker = start(["worker", ...queue, "--jobs", "1", "--lease", "3"], main, extra);
  await until(() => worker.log.includes("waiting for scenarios"));
  return worker;
}

const startStudy = (out) => start([...STUDY, ...QUEUE, "--out", out]);
const doneBy = ({ log }) => log.match(/A scenario (took|failed)/g)?.length ?? 0;

function startOwnRedis() {
  const tls = ["--tls-port", String(tlsPort), "--tls-cert-file", cert, "--tls-key-file", key];
  return startRedis(port, "--requirepass", PASSWORD, ...tls, "--tls-auth-clients", "no");
}

/** Starts a study, and freezes the only worker in the middle of it with a job in hand. */
async function midway(out) {
  const [worker] = workers;
  const before = doneBy(worker);
  const study = startStudy(out);
  await until(() => doneBy(worker) >= before + 2);
  worker.child.kill("SIGSTOP");
  expect(await redis.llen(`${JOBS}:active`)).toBe(1);
  return study;
}

async function expectSameTable(study, out) {
  expect(await study.exit, study.log).toBe(1);
  expect(studyTable(out)).toEqual(expected);
}

beforeAll(async () => {
  const subject = ["-subj", "/CN=redis", "-addext", "subjectAltName=IP:127.0.0.1"];
  const kind = ["-x509", "-nodes", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"];
  execFileSync("openssl", ["req", ...kind, ...subject, "-keyout", key, "-out", cert], { stdio: "pipe" });
  stopRedis = await startOwnRedis();
  redis = new Redis({ host: "127.0.0.1", port, password: PASSWORD }).on("error", () => {});
  const out = scratch();
  await gridpipe([...STUDY, "--jobs", "1", "--out", out]);
  expected = studyTable(out);
});

afterAll(async () => {
  for (const { child } of started) child.kill("SIGKILL");
  redis?.disconnect();
  await stopRedis?.();
});

test("three workers, one of them over TLS, give the table of a local study, and Redis keeps none of it", async () => {
  expect(expected.filter(({ verified }) => verified === "passed").length).toBeGreaterThan(5);
  expect(expected.at(-1)).toMatchObject({ status: "failed", reason: expect.stringContaining("no schedule") });
  const secure = ["--queue", `rediss://127.0.0.1:${tlsPort}`];
  workers = await Promise.all([
    startWorker(),
    startWorker(),
    startWorker(MAIN, secure, { NODE_EXTRA_CA_CERTS: cert }),
  ]);
  const out = scratch();
  await expectSameTable(startStudy(out), out);
  expect(Math.min(...workers.map(doneBy))).toBeGreaterThan(0);
  const kept = join(out, expected.find(({ result }) => result).result);
  expect(JSON.parse((await gridpipe(["verify", kept, "--json"])).stdout)).toMatchObject({
    violationCount: 0,
  });
  expect(await redis.keys(`${PREFIX}:study:*`)).toEqual([]);

  for (const worker of workers.splice(1)) {
    worker.child.kill("SIGTERM");
    expect(await worker.exit).toBe(0);
  }
});

test("a study that is killed resumes, and does not run again what it had finished", async () => {
  const out = scratch();
  const before = doneBy(workers[0]);
  const first = await midway(out);
  await until(async () => (await redis.keys(`${PREFIX}:study:*:replies`)).length === 0);
  first.child.kill("SIGKILL");
  await first.exit;
  workers[0].child.kill("SIGCONT");
  const second = startStudy(out);
  await expectSameTable(second, out);
  expect(second.log).toMatch(/^[1-9] of 10 scenarios done$/m);
  // A reply that the study had taken, and not yet stored, is the most that a kill can cost.
  expect(doneBy(workers[0]) - before).toBeLessThanOrEqual(expected.length + 1);
});

test("a study outlasts a restart of Redis that loses everything", async () => {
  const out = scratch();
  const study = await midway(out);
  await stopRedis();
  await until(() => study.log.includes("cannot be reached"));
  workers[0].child.kill("SIGCONT");
  stopRedis = await startOwnRedis();
  await expectSameTable(study, out);
});

test("a scenario whose operator is killed runs again on new services", async () => {
  const out = scratch();
  const study = await midway(out);
  const { pid } = workers[0].child;
  const [operator] = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g);
  process.kill(Number(operator), "SIGKILL");
  workers[0].child.kill("SIGCONT");
  await expectSameTable(study, out);
});

test("a killed worker's job runs again and counts once, and a worker of another version gets none", async () => {
  const other = scratch();
  cpSync(join(packageRoot, "dist"), join(other, "dist"), { recursive: true });
  symlinkSync(join(packageRoot, "node_modules"), join(other, "node_modules"));
  writeFileSync(join(other, "package.json"), JSON.stringify({ type: "module", version: "9.9.9" }));
  const stranger = await startWorker(join(other, "dist/cli/main.js"));

  const out = scratch();
  const study = await midway(out);
  workers[0].child.kill("SIGKILL");
  await until(() => stranger.log.includes("refuses this worker"));
  workers = [await startWorker()];
  await expectSameTable(study, out);
  expect(study.log).toMatch(/A worker of gridpipe 9\.9\.9 .* is refused/);
  expect(doneBy(stranger)).toBe(0);
});

test("Ctrl-C takes a study's jobs out of the queue, and a worker that is stopped ends cleanly", async () => {
  const out = scratch();
  const study = await midway(out);
  study.child.kill("SIGINT");
  expect(await study.exit).toBe(130);
  expect(studyTable(out).at(-1).status).toBe("pending");
  expect(await redis.llen(`${JOBS}:wait`)).toBe(0);
  workers[0].child.kill("SIGTERM");
  workers[0].child.kill("SIGCONT");
  expect(await workers[0].exit).toBe(0);
  expect(await redis.llen(`${JOBS}:active`)).toBe(0);

  const files = readdirSync(out, { recursive: true }).map((path) => join(out, path));
  const texts = files.filter((file) => statSync(file).isFile()).map((file) => readFileSync(file, "latin1"));
  expect([...texts, ...started.map(({ log }) => log)].filter((text) => text.includes(PASSWORD))).toEqual([]);
});

test("a job that no worker can finish becomes a row with its reason", async () => {
  const [queue, stop] = [{ url: QUEUE[1], password: PASSWORD }, new AbortController()];
  const work = vi.fn().mockRejectedValue(new Error("The disk is full."));
  const worker = serveQueue(queue, work, { lease: 3, signal: stop.signal });
  const { rows } = await runStudy(loadCase("six-bus"), [{ scenario: "a" }], {}, { queue });
  stop.abort();
  await worker;
  expect(rows).toMatchObject([{ status: "failed", reason: "No worker could finish it: The disk is full." }]);
  expect(work).toHaveBeenCalledTimes(3);
});

test("a wrong password, an unknown certificate and a Redis that is down are refused, without the password", async () => {
  const wrong = tableFile("not-the-password\n");
  const refusals = [
    [[...QUEUE, "--password-file", wrong], "WRONGPASS"],
    [["--queue", `rediss://127.0.0.1:${tlsPort}`], "certificate"],
    [["--queue", `redis://127.0.0.1:${await freePort()}`], "ECONNREFUSED"],
  ];
  for (const [flags, word] of refusals) {
    const { code, stderr } = await gridpipe(["worker", ...flags], { env });
    expect([code, stderr]).toEqual([2, expect.stringContaining(word)]);
    expect(stderr).not.toMatch(/not-the-password|correct-horse|\n\s+at /);
  }
});
