import { counted } from "../../lib/words.js";
import type { CheckedCase, CheckedHalf } from "../../toolkit/case/check.js";
import { printable } from "../../toolkit/text/table.js";

/** What a sound case holds, so that a user can see that nothing was left out. */
export function describeCase({ gas, power }: CheckedCase): string {
  const contract = (gas ?? power)?.data.contract;
  const lines = [
    `${contract?.name}: no problems found.`,
    `Contract: ${counted(contract?.periodsPerDay ?? 0, "period")} a day, ${counted(contract?.units.length ?? 0, "gas-fired unit")}.`,
    describeHalf("Gas", gas, (data) => ({
      node: data.nodes,
      pipe: data.pipes,
      resistor: data.resistors,
      "short pipe": data.shortPipes,
      valve: data.valves,
      compressor: data.compressors,
      regulator: data.regulators,
      well: data.wells,
      load: data.loads,
    })),
    describeHalf("Power", power, (data) => ({
      bus: data.buses,
      line: data.lines,
      unit: data.units,
      renewable: data.renewables,
      load: data.loads,
      reserve: data.reserves,
    })),
  ];
  return printable(lines.join("\n"));
}

function describeHalf<Case>(
  title: string,
  half: CheckedHalf<Case> | undefined,
  parts: (data: Case) => Record<string, unknown[]>,
): string {
  if (!half) return `${title}: the case does not have this half.`;
  const counts = Object.entries(parts(half.data)).flatMap(([noun, { length }]) =>
    length > 0 ? counted(length, noun) : [],
  );
  const variants = half.variants.length > 0 ? ` Variants: ${half.variants.join(", ")}.` : "";
  return `${title}: ${counts.join(", ")}.${variants}`;
}
