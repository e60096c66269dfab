import type { CouplingUnit } from "../../../lib/case/types.js";
import { InputError, refuse } from "../../../lib/errors.js";
import { quote } from "../../../lib/tables/names.js";
import type { DraftHalf, Row } from "../draft.js";
import { DEFAULT_RANK } from "../gas/network.js";
import { figure, type Notes } from "../notes.js";
import { DEFAULT_GAS_PRICE } from "../options.js";
import { GAS_UNIT } from "../units.js";
import { fullBurn, type Link, leastBurn } from "./link.js";

/** Makes the linked units burn gas, leaves each coupling unit one offtake, and returns them all. */
export function couple(
  gas: DraftHalf,
  power: DraftHalf,
  links: Link[],
  notes: Notes,
): DraftHalf["contractUnits"] {
  const linked = new Map<string, Link>();
  for (const link of links) {
    if (linked.has(link.unit))
      refuse(link.at, `The unit ${quote(link.unit)} is linked twice.`, "Keep one link.");
    linked.set(link.unit, link);
  }
  const kept = power.contractUnits.filter(({ id }) => !linked.has(id));
  checkAlreadyCoupled(gas, power, kept);

  const keptIds = new Set(kept.map(({ id }) => id));
  for (const id of gas.byId("offtakes").keys()) {
    if (!keptIds.has(id) && !linked.has(id))
      notes.warn(
        "Flexible gas withdrawals that feed no generator are left out, so the units may find more gas.",
        id,
      );
  }
  gas.remove("offtakes", ({ id }) => !keptIds.has(String(id)));
  power.remove("curves", ({ unit }) => linked.has(String(unit)));

  const units = power.byId("units");
  for (const { at, unit, node, curve, rank } of links) {
    Object.assign((units.get(unit) as Row).cells, { fuel: "gas", ...curve });
    gas.add("offtakes", at, { id: unit, node, credit_rank: rank ?? DEFAULT_RANK });
    notes.assumed("A linked unit pays for its gas in place of its own cost curve.", unit);
  }
  if (gas.gasUnit === GAS_UNIT) warnOfFreeEnergy(links, units, notes);
  if (links.length + kept.length === 0)
    notes.warn("No unit burns gas. Add a link table to tie the two networks.");
  return [...kept, ...links.map((link) => termsOf(link, units.get(link.unit) as Row, notes))];
}

/** The heat in natural gas, at about 50 MJ/kg. */
const MWH_PER_TONNE = 50 / 3.6;

/** A unit cannot make more energy than its gas holds. Such a heat rate is in some other unit. */
function warnOfFreeEnergy(links: Link[], units: Map<string, Row>, notes: Notes): void {
  const impossible = links.flatMap(({ unit, curve }) => {
    const { cells } = units.get(unit) as Row;
    const efficiency = Number(cells.p_max) / (fullBurn(curve, cells) * MWH_PER_TONNE);
    return efficiency > 1 ? { unit, efficiency } : [];
  });
  const least = impossible.reduce((low, { efficiency }) => Math.min(low, efficiency), Infinity);
  const claim =
    least < Infinity ? `have an efficiency of ${Math.floor(100 * least)}% or more` : "burn no gas";
  for (const { unit } of impossible) {
    notes.warn(
      `At full output these units ${claim}, which cannot be true of natural gas at 50 MJ/kg. Check the units of their heat rates.`,
      unit,
    );
  }
}

function termsOf({ unit, curve, maxGas, price }: Link, { cells }: Row, notes: Notes) {
  const least = leastBurn(curve, cells);
  if (least > maxGas)
    notes.warn(
      `The unit ${quote(unit)} cannot run: it burns at least ${figure(least)} an hour, and may draw ${figure(maxGas)}.`,
    );
  return { id: unit, minGas: Math.min(least, maxGas), maxGas, price };
}

/** Gas units of an existing case need no link if the gas half serves them already. */
function checkAlreadyCoupled(gas: DraftHalf, power: DraftHalf, units: DraftHalf["contractUnits"]): void {
  const served =
    gas.settingsText !== undefined && gas.gasUnit === power.gasUnit ? gas.byId("offtakes") : new Map();
  const rows = power.byId("units");
  const problems = units
    .filter(({ id }) => !served.has(id))
    .map(({ id }) => ({
      ...(rows.get(id) as Row).at,
      cause: `The unit ${quote(id)} burns gas, and ${gas.file} has no offtake for it in ${power.gasUnit}.`,
      fix: "Give it a row in a link table.",
    }));
  if (problems.length > 0) throw new InputError(problems);
}

/** Gives a price to each unit that its source left without one. */
export function priced(
  units: DraftHalf["contractUnits"],
  gasUnit: string,
  price: number | undefined,
  notes: Notes,
): CouplingUnit[] {
  return units.map((unit) => {
    if (unit.price !== undefined) return { ...unit, price: unit.price };
    if (price !== undefined) return { ...unit, price };
    if (gasUnit !== GAS_UNIT) {
      throw new InputError(
        `Nothing gives the price of gas per ${gasUnit}. Add --gas-price, or a price to each link.`,
      );
    }
    notes.assumed(
      `Units pay ${figure(DEFAULT_GAS_PRICE)} per ${GAS_UNIT} of gas. --gas-price sets another price.`,
    );
    return { ...unit, price: DEFAULT_GAS_PRICE };
  });
}
