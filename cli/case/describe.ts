import { type Components, listsOf } from "../../lib/case/component.js";
import { counted } from "../../lib/words.js";
import { POWER_COMPONENTS } from "../../services/eno/components/index.js";
import { GAS_COMPONENTS } from "../../services/gno/components/index.js";
import type { CheckedCase, CheckedHalf } from "../../toolkit/case/check.js";
import { printable } from "../../toolkit/text/table.js";

/** What a sound case holds, so that a user can see that nothing was left out. */
export function describeCase({ gas, power }: CheckedCase): string {
  const contract = (gas ?? power)?.data.contract;
  const lines = [
    `${contract?.name}: no problems found.`,
    `Contract: ${counted(contract?.periodsPerDay ?? 0, "period")} a day, ${counted(contract?.units.length ?? 0, "gas-fired unit")}.`,
    describeHalf("Gas", gas, GAS_COMPONENTS),
    describeHalf("Power", power, POWER_COMPONENTS),
  ];
  return printable(lines.join("\n"));
}

function describeHalf(title: string, half: CheckedHalf<object> | undefined, components: Components): string {
  if (!half) return `${title}: the case does not have this half.`;
  const counts = listsOf(components, half.data).flatMap(({ component: { noun }, items }) =>
    noun && items.length > 0 ? counted(items.length, noun) : [],
  );
  const variants = half.variants.length > 0 ? ` Variants: ${half.variants.join(", ")}.` : "";
  return `${title}: ${counts.join(", ")}.${variants}`;
}
