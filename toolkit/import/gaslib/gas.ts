import { refuse } from "../../../lib/errors.js";
import { total } from "../../../lib/numbers.js";
import { checkMolarMass, checkPlausible } from "../gas/plausible.js";
import { figure, type Notes } from "../notes.js";
import { GAS_CONSTANT, type GASLIB_UNITS, PASCALS_PER_BAR } from "../units.js";
import type { Element } from "./xml.js";

/** The highest pressure at which Papay's formula holds. */
const PAPAY_LIMIT = 150 * PASCALS_PER_BAR;

/** The m³ that a mole of ideal gas fills at norm conditions. */
const MOLAR_VOLUME = 0.022414;

export interface Gas {
  /** kg in a m³ at norm conditions. */
  density: number;
  soundSpeed(pressure: number): number;
}

/** One gas for the whole network: the mean of its sources'. */
export function meanGas(nodes: Element, notes: Notes): Gas {
  const sources = nodes.all("source");
  if (sources.length === 0) refuse(nodes.at, "There is no <source>, so the gas is unknown.", "Add one.");
  const mean = (name: string, quantity: keyof typeof GASLIB_UNITS) => {
    const values = sources.map((source) => source.measure(name, quantity));
    const bad = values.findIndex((value) => value <= 0);
    if (bad >= 0)
      refuse({ ...sources[bad].child(name).at, column: name }, "This must be above 0.", "Correct it.");
    return total(values) / values.length;
  };
  const [density, molarMass] = [mean("normDensity", "density"), mean("molarMass", "molarMass")];
  const temperature = mean("gasTemperature", "temperature");
  checkPlausible(notes, "temperature", temperature);
  checkPlausible(notes, "molar mass", molarMass);
  checkMolarMass(notes, molarMass, "norm density", density * MOLAR_VOLUME);
  const criticalPressure = mean("pseudocriticalPressure", "pressure");
  const t = temperature / mean("pseudocriticalTemperature", "temperature");
  notes.assumed(
    `All gas is the mean of the sources': ${figure(density)} kg/m³ at norm conditions, at ${figure(temperature)} K.`,
  );
  notes.assumed(
    "Friction follows Nikuradse, and compressibility Papay, at the middle of the ends' pressure limits.",
  );
  return {
    density,
    soundSpeed(pressure) {
      const p = Math.min(pressure, PAPAY_LIMIT) / criticalPressure;
      const compressibility = 1 - 3.52 * p * Math.exp(-2.26 * t) + 0.274 * p * p * Math.exp(-1.878 * t);
      return Math.sqrt((compressibility * GAS_CONSTANT * temperature) / molarMass);
    },
  };
}

/** Nikuradse's law for fully turbulent flow. */
export function frictionFactor(diameter: number, roughness: number): number {
  return (2 * Math.log10(diameter / roughness) + 1.138) ** -2;
}
