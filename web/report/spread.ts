import { COLOUR, PALETTE, type Trace } from "./chart.js";

/** One line each while they can be told apart; beyond that, their highest, median and lowest. */
export function linesOrSpread(traces: Trace[]): Trace[] {
  if (traces.length <= PALETTE.length) return traces;
  const sorted = traces[0].values.map((_, t) =>
    traces.flatMap(({ values }) => values[t] ?? []).sort((a, b) => a - b),
  );
  const at = (share: number) => sorted.map((values) => values[Math.round(share * (values.length - 1))]);
  return [
    { name: `Highest of ${traces.length}`, values: at(1), colour: COLOUR.orange },
    { name: "Median", values: at(0.5), colour: COLOUR.ink, shape: "dashed" },
    { name: "Lowest", values: at(0), colour: COLOUR.blue },
  ];
}
