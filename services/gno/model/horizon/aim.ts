import type { Carried } from "../../../../lib/case/carried.js";
import { type Expression, minus, sum, times } from "../../../../lib/solver/expression.js";
import type { HorizonProblem } from "./problem.js";

/** What a unit of gas outside the aim costs, beside 1 for the dearest gas. Filling one pipe may overfill several. */
const MISS = { under: 10, over: 1 };

/** A cost that draws what each pipe and store holds at the end of the day to between the day's aims. */
export function addAim({ model, network, day: { gas, aim } }: HorizonProblem): Expression {
  if (!aim) return 0;
  const { linepacks, stores } = network.networks[network.horizon.dayPeriods - 1];
  const stocks = [
    ...gas.pipes.map(({ id }, index) => ({ table: "pipes", id, stock: linepacks[index] })),
    ...(gas.storage ?? []).map(({ id }, index) => ({ table: "storage", id, stock: stores[index] })),
  ];
  return sum(
    stocks.flatMap(({ table, id, stock }) => {
      if (!stock) return [];
      const [least, most] = [aim.least, aim.most ?? aim.least].map(
        (held) => (levelIn(held, table, id) ?? 0) / network.amountScale,
      );
      const [under, over] = [model.variable(), model.variable()];
      model.atLeast(sum(stock.level, under), least);
      model.atMost(minus(stock.level, over), Math.max(least, most));
      return [times(MISS.under, under), times(MISS.over, over)];
    }),
  );
}

export function levelIn(held: Carried, table: string, id: string): number | undefined {
  return held[table]?.find(([each]) => each === id)?.[1];
}
