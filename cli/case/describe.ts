import { type Components, listsOf } from "../../lib/case/component.js";
import type { Contract, Side } from "../../lib/case/types.js";
import { total } from "../../lib/numbers.js";
import { coverageOf } from "../../lib/time/coverage.js";
import { counted } from "../../lib/words.js";
import { POWER_COMPONENTS } from "../../services/eno/components/index.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { GAS_COMPONENTS } from "../../services/gno/components/index.js";
import type { CheckedCase, CheckedHalf } from "../../toolkit/case/check.js";
import { gasPeak, type Peak, powerPeak } from "../../toolkit/case/peaks.js";
import { daysCovered } from "../../toolkit/case/warnings.js";
import { formatAmount, printable } from "../../toolkit/text/table.js";

/** What a sound case holds, so that a user can see that nothing was left out. */
export function describeCase({ gas, power }: CheckedCase): string {
  const contract = (gas ?? power)?.data.contract;
  const lines = [
    `${contract?.name}: no problems found.`,
    `Contract: ${counted(contract?.periodsPerDay ?? 0, "period")} a day, ${counted(contract?.units.length ?? 0, "gas-fired unit")}.`,
    describeHalf("Gas", gas, GAS_COMPONENTS),
    describeHalf("Power", power, POWER_COMPONENTS),
    "",
    ...(contract ? describeCalendar(contract) : []),
    ...(gas ? [describeDays("gas", gas.data), describeGasPeak(gas.data), ...describeBands(gas.data)] : []),
    ...(power
      ? [describeDays("power", power.data), describePeak("Power load", powerPeak(power.data), "MW")]
      : []),
  ];
  return printable(lines.join("\n"));
}

function describeCalendar({
  periodMinutes,
  firstDay,
  timeZone = "UTC",
  dayStart = "00:00",
}: Contract): string[] {
  return [
    ...(periodMinutes ? [`A period lasts ${periodMinutes} minutes.`] : []),
    ...(firstDay ? [`Day 1 starts on ${firstDay} at ${dayStart} in ${timeZone}.`] : []),
  ];
}

function describeDays(side: Side, half: { contract: Contract }): string {
  const days = daysCovered(half);
  if (!days) return `The ${side} half uses no profile.`;
  return `The ${side} profiles cover ${days}${coverageOf(half)?.dated ? "" : ", and then start again"}.`;
}

function describePeak(name: string, { load, capacity }: Peak, unit: string): string {
  const supply =
    capacity === Infinity ? "a supply with no limit" : `${formatAmount(capacity)} ${unit} of capacity`;
  return `${name} peaks at ${formatAmount(load)} ${unit}, against ${supply}.`;
}

function describeGasPeak(gas: GasCase): string {
  const { gasUnit, units } = gas.contract;
  const most = formatAmount(total(units.map(({ maxGas }) => maxGas)));
  const ofUnits = units.length > 0 ? ` The units may draw ${most} ${gasUnit}/h more.` : "";
  return describePeak("Firm gas load", gasPeak(gas), `${gasUnit}/h`) + ofUnits;
}

function describeBands({ loads }: GasCase): string[] {
  const banded = loads.filter(({ privacyBand }) => privacyBand).length;
  return banded > 0 ? [`Privacy bands cover ${banded} of ${counted(loads.length, "firm gas load")}.`] : [];
}

function describeHalf(title: string, half: CheckedHalf<object> | undefined, components: Components): string {
  if (!half) return `${title}: the case does not have this half.`;
  const counts = listsOf(components, half.data).flatMap(({ component: { noun }, items }) =>
    noun && items.length > 0 ? counted(items.length, noun) : [],
  );
  const variants = half.variants.length > 0 ? ` Variants: ${half.variants.join(", ")}.` : "";
  return `${title}: ${counts.join(", ")}.${variants}`;
}
