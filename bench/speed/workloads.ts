import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../../lib/numbers.js";
import { packageRoot } from "../../lib/package.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";

/** Third-party cases and benchmark files, which the project does not ship. */
const SHARED = process.env.GRIDPIPE_SHARED ?? join(packageRoot, "../shared");

const REGIONAL = ["--buses", "300", "--gas-nodes", "150"];

export interface Workload {
  name: string;
  /** A third-party file that it cannot run without. */
  needs?: string;
  /** A case folder, or the command that makes one. */
  source: string | ((folder: string, seed: number) => string[]);
  /** It is run once on each of several seeds, with no baselines. */
  seeded?: boolean;
  command: "run" | "power" | "gas";
  flags: string[];
  /** Left out, the baselines get the gap that gridpipe aims for, and 100 seconds. */
  baseline?: { gap?: number; seconds?: number };
}

function sixBus(name: string, ...flags: string[]): Workload {
  const source = join(packageRoot, "cases/six-bus");
  return { name: `six-bus ${name}`, source, command: "run", flags: ["--gas-variant", "congested", ...flags] };
}

function thirdParty(label: string, folder: string) {
  const source = join(SHARED, "cases", folder);
  return (name: string, command: Workload["command"], ...flags: string[]): Workload => {
    return { name: `${label} ${name}`, needs: source, source, command, flags };
  };
}

const rts24 = thirdParty("rts24", "rts24-gaslib40");
const linepack = thirdParty("linepack", "rts24-linepack");
const peru = thirdParty("peru-national", "peru-national");

function pglib(name: string, baseline?: Workload["baseline"]): Workload {
  const needs = join(SHARED, "data/pglib-uc", `${name}.json`);
  const source = (folder: string) => ["import", needs, "--out", folder];
  return { name, needs, source, command: "power", flags: [], baseline };
}

/** A day of 24 different periods: 70% to 100% of the file's demand, in the order of a daily swing. */
function gaslib(name: string): Workload {
  const needs = join(SHARED, "data/matgas", `${name}.m`);
  const source = (folder: string) => {
    const rows = range(24).map((t) => `${t + 1},${0.85 - 0.15 * Math.cos((Math.PI * (t + 0.25)) / 12)}\n`);
    writeFileSync(`${folder}.csv`, `period,gas\n${rows.join("")}`);
    return ["import", needs, `${folder}.csv`, "--flexible-supply", "--out", folder];
  };
  return { name, needs, source, command: "gas", flags: [] };
}

function generated(buses: number): Workload {
  const source = (folder: string) => ["init", folder, "--buses", String(buses)];
  return { name: `${buses} buses`, source, command: "run", flags: [] };
}

function regional(name: string, flags: string[], ...extras: string[]): Workload {
  const source = (folder: string, seed: number) => [
    "init",
    folder,
    ...REGIONAL,
    "--seed",
    String(seed),
    ...extras,
  ];
  return { name: `regional ${name}`, source, seeded: true, command: "run", flags };
}

/** The regional case of seed 1, cut into quarter-hours. */
function quarterHours(): Workload {
  const source = (folder: string) => {
    writeGeneratedCase(`${folder}-hourly`, { buses: 300, gasNodes: 150 });
    return ["import", `${folder}-hourly`, "--period-minutes", "15", "--out", folder];
  };
  return { name: "96 periods", source, command: "run", flags: [] };
}

export const WORKLOADS: Workload[] = [
  sixBus("co", "--days", "1"),
  ...[4, 10, 20, 40].map((days) => sixBus(`co, ${days} days`, "--days", String(days), "--demand-response")),
  sixBus("admm", "--method", "admm"),
  rts24("co", "run"),
  rts24("shared, cold", "run", "--gas-variant", "cold", "--method", "shared"),
  rts24("power", "power"),
  pglib("rts_gmlc/2020-07-06", { gap: 0.01 }),
  pglib("rts_gmlc/2020-02-09", { gap: 0.01 }),
  pglib("ca/2014-09-01_reserves_3"),
  pglib("ferc/2015-01-01_lw", { seconds: 300 }),
  gaslib("gaslib-135-F"),
  gaslib("gaslib-582-G"),
  peru("shared", "run", "--method", "shared"),
  ...[30, 100, 200, 1000].map(generated),
  quarterHours(),
  linepack("gas", "gas"),
  linepack("cold shared", "run", "--gas-variant", "cold", "--method", "shared"),
  linepack("outage shared", "run", "--gas-variant", "outage", "--method", "shared", "--rounds", "4"),
  linepack("outage admm", "run", "--gas-variant", "outage", "--method", "admm"),
  regional("steady co", []),
  regional("steady shared", ["--method", "shared"]),
  regional("n-1 co", ["--n-1"]),
  regional("linepack co", [], "--linepack"),
  regional("linepack shared", ["--method", "shared"], "--linepack"),
];
