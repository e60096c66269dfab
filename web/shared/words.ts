import type { Bottleneck } from "../../lib/report/data.js";
import { SHARED_LIMITS } from "../../lib/results/shared-limits.js";
import type { TableName } from "../../lib/results/tables.js";
import type { Method, RunSettings } from "../../lib/run/settings.js";

export const METHOD_NAMES: Record<Method, string> = {
  co: "coordinated limits",
  do: "decoupled operation",
  shared: "shared limits",
  admm: "consensus ADMM",
  "admm-async": "ADMM in turns",
  joint: "one joint model",
};

const PART_NAMES: Partial<Record<TableName, string>> = {
  "power/lines": "line",
  "power/dc_lines": "DC line",
  "gas/pipes": "pipe",
  "gas/resistors": "resistor",
  "gas/short_pipes": "short pipe",
  "gas/valves": "valve",
  "gas/compressors": "compressor",
  "gas/regulators": "regulator",
  "gas/offtakes": "gas unit",
};

export function partName({ table, id, lost }: Pick<Bottleneck, "table" | "id" | "lost">): string {
  if (table === SHARED_LIMITS) return id === "take" ? "minimum takes of gas" : "shared gas limits";
  return `${PART_NAMES[table]} ${id}${lost === undefined ? "" : ` (if line ${lost} is lost)`}`;
}

const WHOLE = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 3 });
const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 5 });
const LIST = new Intl.ListFormat("en-GB");

/** Whole numbers from 100 up, and three digits below. */
export function amount(value: number): string {
  if (!Number.isFinite(value)) return "–";
  if (Math.abs(value) < 1e-5) return "0";
  return (Math.abs(value) >= 100 ? WHOLE : SMALL).format(value);
}

export function tick(value: number): string {
  return COMPACT.format(value);
}

/** Whether an amount is more than solver noise. */
export function matters(value: number | undefined): value is number {
  return value !== undefined && value > 1e-3;
}

export function percent(share: number): string {
  return `${(100 * share).toFixed(2).replace("-0.00", "0.00")}%`;
}

export function bytes(count: number): string {
  if (count >= 1e6) return `${amount(count / 1e6)}\u00a0MB`;
  return count >= 1000 ? `${amount(count / 1000)}\u00a0kB` : `${count} bytes`;
}

/** Names the first few, and counts the rest. */
export function listed(items: string[], most = 4): string {
  return LIST.format(
    items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items,
  );
}

export function capital(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** The settings that change the problem, in words. */
export function scenario({ gasVariant, powerVariant, demandResponse, n1, lookAhead }: RunSettings): string[] {
  return [
    ...(gasVariant ? [`gas variant ${gasVariant}`] : []),
    ...(powerVariant ? [`power variant ${powerVariant}`] : []),
    ...(demandResponse ? ["demand response"] : []),
    ...(n1 ? ["N-1 security"] : []),
    ...(lookAhead ? [`look-ahead ${lookAhead} h`] : []),
  ];
}
