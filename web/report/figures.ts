import type { Figures, Summary } from "../../lib/run/result.js";
import type { Column } from "../shared/dom.js";
import { amount, bytes } from "../shared/words.js";

export interface Measure {
  key: keyof Figures;
  name: string;
  /** None for money, where the contract names no currency. */
  unit?: string;
}

export const MONEY = "currency of the case";

export function money({ currency }: Summary, value: number): string {
  return currency ? `${amount(value)} ${currency}` : amount(value);
}

/** The figures that people compare, most important first. */
export function measures({ gasUnit, currency: unit }: Summary): Measure[] {
  return [
    { key: "electricityCost", name: "Electricity cost", unit },
    { key: "loadShed", name: "Load shed", unit: "MWh" },
    { key: "gasShortage", name: "Gas shortage", unit: gasUnit },
    { key: "gasCost", name: "Well cost", unit },
    { key: "gasIncome", name: "Gas income", unit },
    { key: "generationCost", name: "Generation cost", unit },
    { key: "sheddingCost", name: "Shedding cost", unit },
    { key: "systemCost", name: "System cost", unit },
  ];
}

export function ifKnown(value: number | undefined, format = amount): string | undefined {
  return value === undefined ? undefined : format(value);
}

/** The GNO's own result has exchanges, but no count of their bytes. */
function bytesCounted({ exchanges, bytesExchanged }: Figures): number | undefined {
  return exchanges > 0 && bytesExchanged === 0 ? undefined : bytesExchanged;
}

export function figureColumns<Row>(summary: Summary, of: (row: Row) => Figures): Column<Row>[] {
  return [
    ...measures(summary).map(
      ({ key, name, unit }): Column<Row> => [
        unit ? `${name}, ${unit}` : name,
        (row) => ifKnown(of(row)[key]),
      ],
    ),
    ["Exchanges", (row) => amount(of(row).exchanges)],
    ["Data sent", (row) => ifKnown(bytesCounted(of(row)), bytes)],
  ];
}

/** Whether every day that was asked for has a schedule that can be run. */
export function solved({ days, settings }: Summary): boolean {
  return days.length === settings.days && days.every(({ status }) => status === "ok");
}

/** The figure that the runs minimised, if every one of them disclosed it. */
export function yardstick(summaries: Summary[]): Measure | undefined {
  const key = summaries.some(({ settings }) => settings.objective === "system")
    ? "systemCost"
    : "electricityCost";
  const known = summaries.every((summary) => summary[key] !== undefined);
  return known ? measures(summaries[0]).find((measure) => measure.key === key) : undefined;
}
