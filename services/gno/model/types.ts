import type { Carried } from "../../../lib/case/carried.js";
import type { GasTotals } from "../../../lib/run/result.js";
import type { RunSettings } from "../../../lib/run/settings.js";
import type { DayOfRun } from "../../../lib/time/horizon.js";
import type { GasCase } from "../case/types.js";

/** What every gas problem of a day starts from. */
export interface GasDay extends DayOfRun {
  gas: GasCase;
  /** Credit ranks before the day, in the contract's order. */
  ranks: number[];
  /** What other components kept from the day before. */
  carried?: Carried;
  settings: RunSettings;
}

type Rows<Column extends string> = ({ period: number; id: string } & Record<Column, number>)[];

export type GasTables = {
  "gas/nodes": Rows<"pressure" | "price">;
  "gas/pipes": Rows<"flow">;
  "gas/resistors": Rows<"flow">;
  "gas/short_pipes": Rows<"flow">;
  "gas/valves": Rows<"flow" | "open">;
  /** `ratio` is outlet over inlet pressure, in the direction that the compressor works. */
  "gas/compressors": Rows<"flow" | "ratio" | "fuel">;
  "gas/regulators": Rows<"flow" | "open">;
  "gas/wells": Rows<"output">;
  "gas/loads": Rows<"demand" | "served">;
  "gas/offtakes": Rows<"limit" | "delivered">;
};

/** Sub-problem B's answer. A period that cannot be delivered holds the nearest flow that was found. */
export interface GasDispatch {
  feasible: boolean;
  tables: GasTables;
  totals: Omit<GasTotals, "gasShortage">;
  /** What components keep for the next day. */
  carried?: Carried;
  /** Each failing period with the limits that conflict, and firm shortfalls by node. */
  notes: string[];
}
