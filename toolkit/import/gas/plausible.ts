import { figure, type Notes } from "../notes.js";

/** What real pipelines and their gases, from hydrogen to butane, keep well within. All are in SI units. */
const RANGES = {
  temperature: { min: 200, max: 400, unit: " K" },
  "compressibility factor": { min: 0.3, max: 1.5, unit: "" },
  "specific gravity": { min: 0.06, max: 2.2, unit: "" },
  "molar mass": { min: 0.0018, max: 0.064, unit: " kg/mol" },
  "gas constant": { min: 8.2, max: 8.4, unit: " J/(mol K)" },
  diameter: { min: 0.005, max: 5, unit: " m" },
  "friction factor": { min: 0.001, max: 0.2, unit: "" },
  "highest pressure": { min: 5e4, max: Infinity, unit: " Pa" },
  "lowest pressure": { min: 0, max: 5e7, unit: " Pa" },
};

export type Quantity = keyof typeof RANGES;

/** Two figures for one gas's weight may differ by this share. Published files differ by up to 7%. */
const SAME_WEIGHT = 0.1;

/** Warns of a value that no real network has, which is mostly one in the wrong unit. */
export function checkPlausible(notes: Notes, quantity: Quantity, value: number, id?: string): void {
  const { min, max, unit } = RANGES[quantity];
  if (value >= min && value <= max) return;
  const beyond = value < min ? `under ${figure(min)}` : `over ${figure(max)}`;
  notes.warn(`A ${quantity} ${beyond}${unit} cannot be true. Check its unit.`, id);
}

/** Warns where a molar mass is not the one that the gas's `other` datum implies. */
export function checkMolarMass(notes: Notes, stated: number, other: string, implied: number): void {
  if (Math.abs(stated / implied - 1) <= SAME_WEIGHT) return;
  notes.warn(
    `The molar mass is ${figure(stated)} kg/mol, but the ${other} gives ${figure(implied)}. Correct one of them.`,
  );
}
