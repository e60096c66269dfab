/** Every conversion of the importers. They read into SI units, and write t, t/h and absolute bar. */

export const RADIANS_PER_DEGREE = Math.PI / 180;

export const ATMOSPHERE = 101_325;
export const PASCALS_PER_BAR = 1e5;
export const PASCALS_PER_PSI = 6894.757293168;
export const METRES_PER_INCH = 0.0254;
export const METRES_PER_MILE = 1609.344;
const SECONDS_PER_HOUR = 3600;
export const SECONDS_PER_DAY = 24 * SECONDS_PER_HOUR;
/** m³/s in a million cubic feet a day. */
export const MMSCFD = (1e6 * (12 * METRES_PER_INCH) ** 3) / SECONDS_PER_DAY;
const KILOGRAMS_PER_TONNE = 1000;

/** J/(mol K). */
export const GAS_CONSTANT = 8.314;
/** kg/mol. */
export const MOLAR_MASS_OF_AIR = 0.02896;

export const GAS_UNIT = "t";
export const PRESSURE_UNIT = "bar";

export function toBar(pascals: number): number {
  return pascals / PASCALS_PER_BAR;
}

export function toTonnes(kilograms: number): number {
  return kilograms / KILOGRAMS_PER_TONNE;
}

export function toTonnesPerHour(kilogramsPerSecond: number): number {
  return (kilogramsPerSecond * SECONDS_PER_HOUR) / KILOGRAMS_PER_TONNE;
}

export function toPricePerTonne(pricePerKilogram: number): number {
  return pricePerKilogram * KILOGRAMS_PER_TONNE;
}

/** The Weymouth constant, in t/h per bar, of the law `p₁² − p₂² = drag · (soundSpeed · flow / area)²`. */
export function weymouth(drag: number, diameter: number, soundSpeed: number): number {
  return toTonnesPerHour(areaOf(diameter) / (soundSpeed * Math.sqrt(drag))) * PASCALS_PER_BAR;
}

/** What a pipe holds, in t for each bar. The gas's density is its pressure over `soundSpeed²`. */
export function linepack(length: number, diameter: number, soundSpeed: number): number {
  return toTonnes((areaOf(diameter) * length) / soundSpeed ** 2) * PASCALS_PER_BAR;
}

function areaOf(diameter: number): number {
  return (Math.PI * diameter ** 2) / 4;
}

type ToSi = Record<string, (value: number) => number>;

/** GasLib's unit names, for each kind of quantity. A flow is in m³/s at norm conditions. */
export const GASLIB_UNITS = {
  pressure: {
    bar: (value) => value * PASCALS_PER_BAR,
    barg: (value) => value * PASCALS_PER_BAR + ATMOSPHERE,
    Pa: (value) => value,
  },
  difference: { bar: (value) => value * PASCALS_PER_BAR, Pa: (value) => value },
  length: {
    mm: (value) => value / 1000,
    cm: (value) => value / 100,
    m: (value) => value,
    meter: (value) => value,
    km: (value) => value * 1000,
  },
  flow: {
    "1000m_cube_per_hour": (value) => (value * 1000) / SECONDS_PER_HOUR,
    m_cube_per_hour: (value) => value / SECONDS_PER_HOUR,
    m_cube_per_s: (value) => value,
  },
  temperature: {
    K: (value) => value,
    Celsius: (value) => value + 273.15,
    Fahrenheit: (value) => (value + 459.67) / 1.8,
  },
  density: { kg_per_m_cube: (value) => value },
  molarMass: { kg_per_kmol: (value) => value / 1000 },
  number: { "": (value) => value },
} satisfies Record<string, ToSi>;
