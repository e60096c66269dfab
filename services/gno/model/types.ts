import type { Carried } from "../../../lib/case/carried.js";
import type { TablesOf } from "../../../lib/results/tables.js";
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
  /** Set where no further offer can follow, so that sub-problem B would sooner miss an end condition than fail. */
  lastOffer?: boolean;
  /** The flow that the offer's limits were checked on. Sub-problem B's search is local, and may not find it alone. */
  checkedFlows?: FlowState[];
  settings: RunSettings;
  /** False where the ENO cannot read limits that span periods, so that it gets the offer without them. */
  spanningLimits?: false;
  /** Where set, steady shared limits and their memory cover only the even periods, or the odd ones. */
  parity?: 0 | 1;
  /** Under privacy bands, what the day before left at their edges. `carried` is what it truly left. */
  heldAtEdges?: HeldAtEdges;
  /** Set by `bandedDay`, whose loads are at the top of their bands. Offers must hold at this bottom too. */
  bottom?: Pick<GasDay, "gas" | "carried">;
  /** The levels between which sub-problem B should leave the pipes and stores at the end of the day. */
  aim?: { least: Carried; most?: Carried };
}

/** Where a search for a period's flow can start. Plain JSON, and good for any period of the case. */
export interface FlowState {
  /** By pipe, then resistor, in the case's units. */
  flows: number[];
  /** The mode of each valve and switching station. */
  switches: number[];
  /** By node, where the period was solved as part of a horizon. */
  pressures?: number[];
}

/** What the pipes and stores would hold if every banded load had always been at the top of its band, or the bottom. */
export interface HeldAtEdges {
  top?: Carried;
  bottom?: Carried;
}

export type GasTables = TablesOf<"gas">;

/** Sub-problem B's answer. A period that cannot be delivered holds the nearest flow that was found. */
export interface GasDispatch {
  feasible: boolean;
  /** Whether the privacy bands accept the consumption, which ends the day even where it is not `feasible`. */
  accepted?: boolean;
  tables: GasTables;
  totals: Omit<GasTotals, "gasShortage">;
  /** What components keep for the next day. */
  carried?: Carried;
  heldAtEdges?: HeldAtEdges;
  /** Each failing period with the limits that conflict, and firm shortfalls by node. */
  notes: string[];
}
