import { parse } from "node:path";
import { refuse } from "../../../lib/errors.js";
import type { Place } from "../../../lib/tables/problems.js";
import { DraftHalf } from "../draft.js";
import type { Notes } from "../notes.js";
import {
  GAS_UNIT,
  linepack,
  PRESSURE_UNIT,
  toBar,
  toPricePerTonne,
  toTonnes,
  toTonnesPerHour,
  weymouth,
} from "../units.js";
import { checkPlausible } from "./plausible.js";

/** A connection, with the range of its flow from `from` to `to`, in kg/s. */
export interface Arc {
  at: Place;
  id: string;
  from: string;
  to: string;
  minFlow: number;
  maxFlow: number;
}

/** A point where gas enters or leaves, with the range of its flow in kg/s and its price per kg. */
export interface Terminal {
  at: Place;
  id: string;
  node: string;
  min: number;
  max: number;
  price?: number;
}

/** A gas store, with its amounts in kg and its rates in kg/s. */
interface Store {
  at: Place;
  id: string;
  node: string;
  capacity: number;
  initial: number;
  maxInjection: number;
  maxWithdrawal: number;
}

export interface Ratios {
  min: number;
  max: number;
}

/** A station's own limits, in Pa, which hold while it works. */
export interface WorkingPressures {
  minInlet?: number;
  maxOutlet?: number;
}

/** kg/s. Files write "no limit" as a number beyond any pipeline. */
const UNLIMITED = 1e7;

/** The paper's starting rank. */
export const DEFAULT_RANK = 0.5;

/** Builds a gas half from components in SI units. */
export class GasNetwork {
  readonly half: DraftHalf;
  private readonly elevations = new Map<string, number>();

  constructor(
    file: string,
    private readonly notes: Notes,
    private readonly withLinepack = false,
  ) {
    this.half = new DraftHalf(parse(file).name, file, { pressureUnit: PRESSURE_UNIT });
    this.half.gasUnit = GAS_UNIT;
  }

  /** Nodes come before the connections between them. */
  node(at: Place, id: string, min: number, max: number, elevation = 0): void {
    checkPlausible(this.notes, "lowest pressure", min, `node ${id}`);
    checkPlausible(this.notes, "highest pressure", max, `node ${id}`);
    this.elevations.set(id, elevation);
    this.half.add("nodes", at, {
      id,
      pressure_min: toBar(min),
      pressure_max: toBar(max),
      ...(elevation !== 0 && { elevation }),
    });
  }

  /** A pipe's `drag` is its friction factor times its length over its diameter. A resistor has no `length`. */
  resistance(
    table: "pipes" | "resistors",
    arc: Arc,
    drag: number,
    diameter: number,
    soundSpeed: number,
    length = 0,
  ): void {
    if (!(drag >= 0 && diameter > 0)) {
      refuse(
        arc.at,
        "The diameter is not positive, or the length, friction or drag is negative.",
        "Correct it.",
      );
    }
    if (drag === 0) {
      this.notes.assumed("A pipe or resistor with no resistance is a short pipe.", arc.id);
      this.passage("short_pipes", { ...arc, id: movedId(table, arc) });
      return;
    }
    const name = `${table.slice(0, -1)} ${arc.id}`;
    const rise = table === "pipes" ? this.riseOf(arc) : 0;
    checkPlausible(this.notes, "diameter", diameter, name);
    if (length > 0) checkPlausible(this.notes, "friction factor", (drag * diameter) / length, name);
    if (Math.abs(rise) > length) {
      this.notes.warn("A pipe cannot rise or fall by more than its length. Check the units of both.", arc.id);
    }
    if (table === "resistors") this.warnOfRise("resistor", arc);
    const { flow_max, ...ends } = this.cells(arc, true);
    this.half.add(table, arc.at, {
      ...ends,
      weymouth: weymouth(drag, diameter, soundSpeed),
      flow_max,
      ...(length > 0 && this.linepackCell(length, diameter, soundSpeed)),
      ...(rise !== 0 && { sound_speed: soundSpeed }),
    });
  }

  passage(table: "short_pipes" | "valves", arc: Arc): void {
    if (isTwoWay(arc)) {
      this.warnOfRise(table === "valves" ? "valve" : "short pipe", arc);
      this.half.add(table, arc.at, this.cells(arc, true));
      return;
    }
    const id = movedId(table, arc);
    this.notes.assumed("A one-way valve or short pipe is a regulator of ratio 1, which may close.", id);
    this.regulator({ ...forwards(arc), id }, { min: 1, max: 1 });
  }

  /** `reverse` holds only where the arc's range allows flow that way. */
  compressor(
    arc: Arc,
    ratios: Ratios,
    reverse: "none" | "bypass" | "compress",
    working: WorkingPressures = {},
  ): void {
    this.warnOfRise("compressor", arc);
    const oriented = reverse === "compress" ? forwards(arc) : arc;
    const way = oriented.minFlow < 0 ? reverse : "none";
    const { flow_max, ...ends } = this.cells(oriented, way !== "none");
    const limits = { ratio_min: ratios.min, ratio_max: ratios.max, ...workingCells(working) };
    this.half.add("compressors", arc.at, { ...ends, ...limits, fuel_fraction: 0, flow_max, reverse: way });
    this.notes.assumed("Compressors burn no gas.");
  }

  regulator(arc: Arc, ratios: Ratios, working: WorkingPressures = {}): void {
    this.warnOfRise("regulator", arc);
    const reverse = arc.minFlow < 0 ? "bypass" : "none";
    const { flow_max, ...ends } = this.cells(arc, reverse !== "none");
    this.half.add("regulators", arc.at, {
      ...ends,
      ratio_min: ratios.min,
      ratio_max: ratios.max,
      flow_max,
      reverse,
      ...workingCells(working),
    });
  }

  supply({ at, id, node, min, max, price }: Terminal): void {
    if (price === undefined) this.notes.assumed("A well with no price in the file costs 0.", id);
    const cost = toPricePerTonne(price ?? 0);
    this.half.add("wells", at, { id, node, min: toTonnesPerHour(min), max: toTonnesPerHour(max), cost });
  }

  firmLoad({ at, id, node, min, price }: Terminal): void {
    if (price === undefined) this.notes.assumed("Firm load with no price in the file pays 0.", id);
    const demand = toTonnesPerHour(min);
    this.half.add("loads", at, { id, node, demand, profile: "", price: toPricePerTonne(price ?? 0) });
  }

  /** An offtake starts from 0, so a minimum becomes firm load beside it. */
  offtake(terminal: Terminal, rank = DEFAULT_RANK): void {
    const { at, id, node, min, max, price } = terminal;
    if (min > max) refuse(at, "The least withdrawal is above the greatest.", "Correct one of them.");
    if (min > 0) {
      this.notes.assumed(
        "The minimum of a flexible withdrawal is firm load, and its offtake is the rest.",
        id,
      );
      this.firmLoad(terminal);
    }
    if (price) this.notes.warn("Bids for flexible withdrawals are left out: offtakes have equal prices.", id);
    this.half.add("offtakes", at, { id, node, credit_rank: rank });
    this.half.contractUnits.push({ id, maxGas: toTonnesPerHour(Math.min(max, UNLIMITED) - min) });
  }

  store({ at, id, node, capacity, initial, maxInjection, maxWithdrawal }: Store): void {
    this.half.add("storage", at, {
      id,
      node,
      capacity: toTonnes(capacity),
      initial: toTonnes(initial),
      injection_max: toTonnesPerHour(maxInjection),
      withdrawal_max: toTonnesPerHour(maxWithdrawal),
    });
  }

  private riseOf({ from, to }: Arc): number {
    return (this.elevations.get(to) ?? 0) - (this.elevations.get(from) ?? 0);
  }

  private warnOfRise(kind: string, arc: Arc): void {
    if (this.riseOf(arc) === 0) return;
    this.notes.warn(
      "Only pipes feel elevation, so these links count as level though their ends differ in height.",
      `${kind} ${arc.id}`,
    );
  }

  private linepackCell(length: number, diameter: number, soundSpeed: number) {
    if (!this.withLinepack) {
      this.notes.assumed(
        "Flow is steady, and pipes hold no gas. --linepack derives what they hold from their size.",
      );
      return {};
    }
    this.notes.assumed(
      "Day 1 ends with the linepack that it began with, at a level that the gas operator chooses.",
    );
    return { linepack: linepack(length, diameter, soundSpeed) };
  }

  /** A case has one flow limit for both directions, so the wider side of the range is kept. */
  private cells({ at, id, from, to, minFlow, maxFlow }: Arc, twoWay: boolean) {
    if (minFlow > maxFlow) refuse(at, "The least flow is above the greatest.", "Correct one of them.");
    const [back, forth] = [-minFlow, maxFlow].map((limit) => (limit >= UNLIMITED ? Infinity : limit));
    if (twoWay ? back !== forth : back < 0) {
      this.notes.warn(
        "Least flows, the direction of one-way pipes and the tighter side of uneven flow limits are left out, so a flow may break them.",
        id,
      );
    }
    return { id, from, to, flow_max: toTonnesPerHour(twoWay ? Math.max(back, forth) : forth) };
  }
}

function workingCells({ minInlet, maxOutlet }: WorkingPressures) {
  return { inlet_min: minInlet && toBar(minInlet), outlet_max: maxOutlet && toBar(maxOutlet) };
}

/** An id for a row that goes to another table. Numbers are unique only within their own. */
function movedId(table: string, { id }: Arc): string {
  return /^\d+$/.test(id) ? `${table.slice(0, -1)}_${id}` : id;
}

function isTwoWay({ minFlow, maxFlow }: Arc): boolean {
  return minFlow < 0 && maxFlow > 0;
}

/** Turns an arc round if its gas can only flow backwards. */
function forwards(arc: Arc): Arc {
  if (arc.maxFlow > 0 || arc.minFlow >= 0) return arc;
  return { ...arc, from: arc.to, to: arc.from, minFlow: -arc.maxFlow, maxFlow: -arc.minFlow };
}
