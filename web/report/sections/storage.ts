import type { TableName } from "../../../lib/results/tables.js";
import { box, type Child, note, present, section } from "../../shared/dom.js";
import { COLOUR, PALETTE, plot, type Trace } from "../chart.js";
import type { Week } from "../week.js";

/** What power stores, gas stores and pipes hold over time. */
export function storageSection(week: Week): Child {
  const { gasUnit } = week.run.summary;
  const held = (table: TableName, column: string): Held[] =>
    [...week.column(table, column)]
      .filter(([, values]) => values.some(Number.isFinite))
      .map(([name, values]) => ({ name, values }));
  const chart = (title: string, unit: string, traces: Trace[], scale?: "fit") =>
    traces.length > 0 && plot({ title, unit, x: week.axis, traces, scale });
  const levels = (title: string, unit: string, stores: Held[]) =>
    chart(
      stores.length === 1 ? `${title}: ${stores[0].name}` : title,
      unit,
      mostUsed(week, stores, "stores"),
    );

  // Only a store with an inflow has a spill. A reservoir would dwarf the batteries in one chart.
  const reservoirs = new Set(held("power/storage", "spill").map(({ name }) => name));
  const energy = (inflow: boolean) =>
    held("power/storage", "level").filter(({ name }) => reservoirs.has(name) === inflow);
  const pipes = held("gas/pipes", "linepack");
  const linepack = {
    name: "All pipes",
    values: week.sum(pipes.map(({ values }) => values)),
    colour: COLOUR.ink,
  };
  // A pipe's content moves by a few percent, which an axis that holds pipes of all sizes would hide.
  const swings = pipes.map(({ name, values }) => {
    const lowest = Math.min(...values);
    return { name: `Pipe ${name}`, values: values.map((value) => value - lowest) };
  });
  const charts = present([
    levels("Stored energy", "MWh", energy(false)),
    levels("Energy in reservoirs", "MWh", energy(true)),
    levels("Stored gas", gasUnit, held("gas/storage", "level")),
    pipes.length > 0 && chart("Total linepack", gasUnit, [linepack], "fit"),
    pipes.length > 1 &&
      chart("Each pipe's linepack above its lowest", gasUnit, mostUsed(week, swings, "pipes")),
  ]);
  if (charts.length === 0) return undefined;
  return section(
    pipes.length > 0 ? "Storage and linepack" : "Storage",
    note("Each level is at the end of its period."),
    box("columns", ...charts),
  );
}

interface Held {
  name: string;
  values: number[];
}

/** A line each while they can be told apart; beyond that, those whose levels move most, and the sum of the rest. */
function mostUsed(week: Week, all: Held[], plural: string): Trace[] {
  if (all.length <= PALETTE.length) return all;
  const swing = ({ values }: Held) => Math.max(...values) - Math.min(...values);
  const ranked = all.toSorted((a, b) => swing(b) - swing(a));
  const rest = ranked.splice(PALETTE.length - 1);
  const values = week.sum(rest.map(({ values }) => values));
  return [...ranked, { name: `${rest.length} other ${plural} together`, values, shape: "dashed" }];
}
