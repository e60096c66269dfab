import { checkMolarMass, checkPlausible, type Quantity } from "../gas/plausible.js";
import type { Struct } from "../matlab/struct.js";
import { figure, type Notes } from "../notes.js";
import {
  ATMOSPHERE,
  GAS_CONSTANT,
  METRES_PER_INCH,
  METRES_PER_MILE,
  MMSCFD,
  MOLAR_MASS_OF_AIR,
  PASCALS_PER_PSI,
  SECONDS_PER_DAY,
} from "../units.js";

/** What one of the file's units is in SI, and the gas's constants. */
export interface Scales {
  pressure: number;
  length: number;
  diameter: number;
  flow: number;
  mass: number;
  soundSpeed: number;
  /** kg/s for each J/s of a GasPowerModels heat rate, if the file has an `energy_factor`. */
  fuel?: number;
}

/** GasModels' values for constants that a file leaves out. */
const DEFAULTS = { temperature: 288.706, gas_specific_gravity: 0.6, compressibility_factor: 1 };

/** Constants that serve only GasModels' own scaling, compressor power or labels. */
const UNUSED = "base_pressure base_length base_flow specific_heat_capacity_ratio version name".split(" ");

/** The share by which a sound speed may miss its gas's: where the file states the whole gas, and where it does not. */
const SOUND_SPEED_TOLERANCE = { stated: 0.02, assumed: 0.25 };

export function readScales(mgc: Struct, notes: Notes): Scales {
  const given = (name: string) => (mgc.scalar(name).has(name) ? mgc.scalar(name).positive(name) : undefined);
  const constant = (name: keyof typeof DEFAULTS) => {
    if (given(name) === undefined) notes.assumed(`There is no ${name}, so it is ${DEFAULTS[name]}.`);
    return given(name) ?? DEFAULTS[name];
  };
  for (const name of [...UNUSED, ...Object.keys(DEFAULTS), "R", "gas_molar_mass"]) mgc.field(name);
  const thermal = () => (given("R") ?? GAS_CONSTANT) * constant("temperature");
  const molarMass = () => constant("gas_specific_gravity") * MOLAR_MASS_OF_AIR;
  const standardDensity = () => (ATMOSPHERE * molarMass()) / thermal();

  let soundSpeed = given("sound_speed");
  checkGas(mgc, notes, soundSpeed);
  if (soundSpeed === undefined) {
    soundSpeed = Math.sqrt(
      (constant("compressibility_factor") * thermal()) / (given("gas_molar_mass") ?? molarMass()),
    );
    notes.assumed(`There is no sound_speed, so it is √(ZRT/M) = ${figure(soundSpeed)} m/s.`);
  }

  const units = mgc.scalar("units");
  const system = String(units.values.get("units")).toLowerCase();
  if (system !== "si" && system !== "usc") {
    units.refuse("units", "The file does not say which units it uses.", "Set mgc.units to 'si' or 'usc'.");
  }
  const perUnit = ["is_per_unit", "per_unit"]
    .map((name) => mgc.scalar(name).oneOf(name, [0, 1], 0))
    .includes(1);

  let scales = { pressure: 1, length: 1, diameter: 1, flow: 1, mass: 1 };
  if (perUnit) {
    mgc.require("base_pressure", "base_length");
    const [pressure, length] = ["base_pressure", "base_length"].map((name) =>
      mgc.scalar(name).positive(name),
    );
    const flow = given("base_flow") ?? pressure / soundSpeed;
    // The base of time is what sound takes to cross the base length.
    scales = { pressure, length, diameter: 1, flow, mass: (flow * length) / soundSpeed };
    notes.assumed(
      `Per-unit bases are ${figure(pressure)} Pa, ${figure(length)} m and ${figure(scales.flow)} kg/s.`,
    );
  } else if (system === "usc") {
    const flow = MMSCFD * standardDensity();
    scales = {
      pressure: PASCALS_PER_PSI,
      length: METRES_PER_MILE,
      diameter: METRES_PER_INCH,
      flow,
      mass: flow * SECONDS_PER_DAY,
    };
    notes.assumed(`Pressures in psi are absolute, and 1 MMSCFD is ${figure(flow)} kg/s, as in GasModels.`);
  }

  const [energyFactor, density] = [given("energy_factor"), given("standard_density")];
  const fuel = energyFactor && energyFactor * (density ?? standardDensity()) * (perUnit ? scales.flow : 1);
  return { ...scales, soundSpeed, fuel };
}

/** Warns of constants that no gas has, or that contradict each other. */
function checkGas(mgc: Struct, notes: Notes, soundSpeed: number | undefined): void {
  const stated = (name: string, quantity: Quantity) => {
    const value = mgc.scalar(name).get(name);
    if (typeof value !== "number") return undefined;
    checkPlausible(notes, quantity, value, name);
    return value > 0 ? value : undefined;
  };
  const temperature = stated("temperature", "temperature");
  const compressibility = stated("compressibility_factor", "compressibility factor");
  const gravity = stated("gas_specific_gravity", "specific gravity");
  const molarMass = stated("gas_molar_mass", "molar mass");
  const gasConstant = stated("R", "gas constant") ?? GAS_CONSTANT;
  const byGravity = (gravity ?? DEFAULTS.gas_specific_gravity) * MOLAR_MASS_OF_AIR;
  if (molarMass && gravity) checkMolarMass(notes, molarMass, "specific gravity", byGravity);
  if (soundSpeed === undefined) return;

  const ideal = Math.sqrt((gasConstant * (temperature ?? DEFAULTS.temperature)) / (molarMass ?? byGravity));
  const real = ideal * Math.sqrt(compressibility ?? DEFAULTS.compressibility_factor);
  const whole = temperature && compressibility && (molarMass ?? gravity);
  const fits = (speed: number) =>
    Math.abs(soundSpeed / speed - 1) <= SOUND_SPEED_TOLERANCE[whole ? "stated" : "assumed"];
  if (fits(real)) return;
  const gas = whole ? "the file's gas" : "the file's gas, with defaults for what it leaves out,";
  const hint = fits(ideal) ? " It fits that gas without its compressibility_factor." : "";
  notes.warn(
    `The sound_speed is ${figure(soundSpeed)} m/s, but ${gas} gives √(ZRT/M) = ${Math.round(real)} m/s.${hint} The sound_speed is used, and what pipes carry is inversely proportional to it.`,
  );
}
