import * as z from "zod";
import type { GetDayResponse, NamedValue, Table } from "../generated/gridpipe/control/v1/control.js";
import { Fault } from "../rpc/fault.js";
import { DAY_STATUSES, type ResultRow, TOTALS } from "../run/result.js";
import type { DayReport } from "../run/summary.js";

export const DISCLOSURES = ["none", "totals", "full"] as const;
export type Disclosure = (typeof DISCLOSURES)[number];

/** The one place that decides what the orchestrator reads of a day. */
export function encodeReport(report: DayReport, disclose: Disclosure): GetDayResponse {
  const { status, exchanges, bytesExchanged } = report;
  const none = { status, exchanges, bytesExchanged, totals: [], creditRanks: [], notes: [], tables: [] };
  if (disclose === "none") return none;
  const totals = { ...none, totals: toNamed(report.totals), gap: report.gap };
  if (disclose === "totals") return totals;
  return {
    ...totals,
    creditRanks: toNamed(report.creditRanks ?? {}),
    notes: report.notes,
    tables: Object.entries(report.tables).map(([name, rows]) => encodeTable(name, rows)),
  };
}

const tableSchema = z
  .object({
    // The name becomes a path in the result folder.
    name: z.string().regex(/^(gas|power)\/[a-z_]+$/),
    ids: z.array(z.string()),
    columns: z.array(z.object({ name: z.string().regex(/^[a-z][a-z_]*$/), values: z.array(z.number()) })),
  })
  .refine(({ ids, columns }) =>
    columns.every(({ values }) => values.length === (ids.length || columns[0].values.length)),
  );

const reportSchema = z.object({
  status: z.enum(DAY_STATUSES),
  totals: z.array(z.object({ name: z.enum(TOTALS), value: z.number() })),
  gap: z.number().min(0).optional(),
  creditRanks: z.array(z.object({ name: z.string(), value: z.number() })),
  tables: z.array(tableSchema),
});

export function decodeReport(message: GetDayResponse): DayReport {
  const { data, error } = reportSchema.safeParse(message);
  if (error) throw new Fault("INVALID_MESSAGE", error);
  return {
    ...message,
    status: data.status,
    totals: fromNamed(data.totals),
    creditRanks: data.creditRanks.length > 0 ? fromNamed(data.creditRanks) : undefined,
    tables: Object.fromEntries(data.tables.map((table) => [table.name, decodeTable(table)])),
  };
}

function toNamed(values: Record<string, number>): NamedValue[] {
  return Object.entries(values).map(([name, value]) => ({ name, value }));
}

function fromNamed(values: NamedValue[]): Record<string, number> {
  return Object.fromEntries(values.map(({ name, value }) => [name, value]));
}

function encodeTable(name: string, rows: ResultRow[]): Table {
  const names = Object.keys(rows[0] ?? {}).filter((column) => column !== "id");
  return {
    name,
    ids: rows.flatMap(({ id }) => id ?? []),
    columns: names.map((column) => ({ name: column, values: rows.map((row) => Number(row[column])) })),
  };
}

function decodeTable({ ids, columns }: Table): ResultRow[] {
  return (columns[0]?.values ?? []).map((_, index) => {
    const row: ResultRow = ids.length > 0 ? { period: 0, id: ids[index] } : { period: 0 };
    for (const { name, values } of columns) row[name] = values[index];
    return row;
  });
}
