/** Draws scenarios of forecast errors and outages. docs/studies.md states the model. */
import * as z from "zod";
import { InputError } from "../../lib/errors.js";
import { range, total } from "../../lib/numbers.js";
import { MAX_LOOK_AHEAD } from "../../lib/run/settings.js";
import { MAX_TABLE_BYTES } from "../../lib/tables/layout.js";
import { quote, suggest } from "../../lib/tables/names.js";
import { MIB } from "../../lib/tables/text.js";
import { MAX_DAYS, periodHoursOf } from "../../lib/time/period.js";
import { POWER_COMPONENTS } from "../../services/eno/components/index.js";
import { GAS_COMPONENTS } from "../../services/gno/components/index.js";
import { Random } from "../generate/random.js";
import type { CaseText, TableText } from "./case-text.js";
import { findColumn, findTable } from "./cells.js";
import { periodsOfRun } from "./forecast.js";
import { MAX_SCENARIOS } from "./table.js";
import { calendarOf } from "./tree.js";

const share = z.number().min(0).max(1);
const correlation = z.number().min(-1).max(1);

export const drawSchema = z.strictObject({
  count: z.int().min(1).max(MAX_SCENARIOS).default(100),
  seed: z
    .int()
    .min(0)
    .lt(2 ** 31)
    .default(1),
  days: z.int().min(1).max(MAX_DAYS).default(1),
  lookAhead: z.number().min(0).max(MAX_LOOK_AHEAD).optional(),
  loadError: share.default(0.03),
  windError: share.default(0.15),
  gasError: share.default(0.05),
  errorHours: z.number().min(0).default(6),
  loadWind: correlation.default(0),
  loadGas: correlation.default(0.5),
  windGas: correlation.default(0),
  /** The share of time that each row is out of service, by `SIDE.TABLE`. */
  outageRates: z.record(z.string(), share.lt(1)).default({ "power.units": 0.02 }),
  repairHours: z.number().positive().default(12),
});

export type Draw = z.output<typeof drawSchema>;

export function drawScenarios(text: CaseText, draw: Draw): Record<string, string>[] {
  const calendar = calendarOf(text.contract);
  const [periods, hours] = [periodsOfRun(calendar, draw), periodHoursOf(calendar)];
  const forecasts = (
    [
      ["power", "loads", draw.loadError],
      ["power", "renewables", draw.windError],
      ["gas", "loads", draw.gasError],
    ] as const
  ).flatMap(([side, table, size], series) =>
    size > 0 && findTable(text[side], table).rows.length > 0
      ? [{ title: `forecast.${side}.${table}.*`, size, series }]
      : [],
  );
  const mix = choleskyOf(draw);
  const fallible = fallibleRows(text, draw.outageRates);
  // Half a cycle apart, so that the errors do not depend on the outages' settings.
  const [ofErrors, ofOutages] = [new Random(draw.seed), new Random(draw.seed + 2 ** 31)];

  demandRoom(draw.count * forecasts.length * periods * "1.0000 ".length);
  let bytes = 0;
  return range(draw.count).map((index) => {
    const errors = drawErrors(ofErrors, periods, Math.exp(-hours / draw.errorHours), mix);
    const factors = forecasts.map(({ title, size, series }) => [
      title,
      errors.map((error) => Math.max(0, 1 + size * error[series]).toFixed(4)).join(" "),
    ]);
    const outages = fallible.flatMap(({ name, rate }) =>
      drawOutages(ofOutages, periods, rate, hours / draw.repairHours).map(
        (span) => `${name}@${span.join("-")}`,
      ),
    );
    const record: Record<string, string> = {
      scenario: `s${index + 1}`,
      ...Object.fromEntries(factors),
      ...(fallible.length > 0 && { outages: outages.join(" ") }),
    };
    bytes += Buffer.byteLength(`${Object.values(record)}\n`);
    demandRoom(bytes);
    return record;
  });
}

function demandRoom(bytes: number): void {
  if (bytes > MAX_TABLE_BYTES - MIB)
    throw new InputError(
      `A table holds at most ${MAX_TABLE_BYTES / MIB} MiB. Ask for fewer scenarios or days.`,
    );
}

/** The lower triangle that turns independent errors into ones of load, wind and gas with these correlations. */
function choleskyOf({ loadWind, loadGas, windGas }: Draw): number[][] {
  const windAlone = Math.sqrt(1 - loadWind ** 2);
  const beyondLoad = windGas - loadWind * loadGas;
  const gasByWind = Math.abs(beyondLoad) < 1e-12 ? 0 : beyondLoad / windAlone;
  const gasAlone = 1 - loadGas ** 2 - gasByWind ** 2;
  if (gasAlone < -1e-12)
    throw new InputError("The three correlations cannot hold together. Bring one of them nearer to 0.");
  return [[1], [loadWind, windAlone], [loadGas, gasByWind, Math.sqrt(Math.max(0, gasAlone))]];
}

/** By the method of Box and Muller. */
function drawNormal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random.between(0, 1))) * Math.cos(random.between(0, 2 * Math.PI));
}

/** Stationary first-order autoregressions with variance 1: `e_t = memory·e_(t−1) + sqrt(1 − memory²)·noise`. */
function drawErrors(random: Random, periods: number, memory: number, mix: number[][]): number[][] {
  let errors = mix.map(() => drawNormal(random));
  return range(periods).map(() => {
    errors = errors.map((error) => memory * error + Math.sqrt(1 - memory ** 2) * drawNormal(random));
    return mix.map((weights) => total(weights.map((weight, k) => weight * errors[k])));
  });
}

/** The first and last period of each outage, from a two-state Markov process that is looked at once a period. */
function drawOutages(random: Random, periods: number, rate: number, repairsPerPeriod: number): number[][] {
  const memory = Math.exp(-repairsPerPeriod / (1 - rate));
  const spans: number[][] = [];
  for (let period = 1; period <= periods; period++) {
    const open = spans.at(-1)?.[1] === period - 1 ? spans.at(-1) : undefined;
    const chance = period === 1 ? rate : rate + memory * (Number(open !== undefined) - rate);
    if (random.between(0, 1) >= chance) continue;
    if (open) open[1] = period;
    else spans.push([period, period]);
  }
  return spans;
}

function fallibleRows(text: CaseText, rates: Draw["outageRates"]): { name: string; rate: number }[] {
  const tables = new Map<string, TableText>(
    (
      [
        ["gas", GAS_COMPONENTS],
        ["power", POWER_COMPONENTS],
      ] as const
    ).flatMap(([side, components]) =>
      Object.values(components)
        .filter(({ changes }) => changes?.outage)
        .map(({ table }) => [`${side}.${table}`, findTable(text[side], table)] as const),
    ),
  );
  return Object.entries(rates).flatMap(([name, rate]) => {
    const table = tables.get(name);
    if (!table)
      throw new InputError(
        `${quote(name)} is no table that can have outages. ${suggest(name, tables.keys())}`,
      );
    const id = findColumn(table, table.key);
    return rate > 0 ? table.rows.map((cells) => ({ name: `${name}.${cells[id]}`, rate })) : [];
  });
}
