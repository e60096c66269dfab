import { range, total } from "../../lib/numbers.js";
import type { Estimate } from "../../lib/report/study.js";

const CONFIDENCE = 0.95;
/** The normal distribution's two-sided quantile at that confidence. */
const Z = 1.959963984540054;

/** With Student's interval. */
export function meanOf(values: number[]): Estimate {
  const count = values.length;
  const value = total(values) / count;
  if (count < 2) return { value };
  const variance = total(values.map((each) => (each - value) ** 2)) / (count - 1);
  const margin = studentQuantile(count - 1) * Math.sqrt(variance / count);
  return { value, interval: [value - margin, value + margin] };
}

/** With Wilson's score interval, which holds for rare events too. */
export function chanceOf(hits: number, count: number): Estimate {
  const centre = (hits + Z ** 2 / 2) / (count + Z ** 2);
  const margin = (Z * Math.sqrt((hits * (count - hits)) / count + Z ** 2 / 4)) / (count + Z ** 2);
  return { value: hits / count, interval: [Math.max(0, centre - margin), Math.min(1, centre + margin)] };
}

/** The 0th to the 100th, with straight lines between the sorted values. */
export function percentilesOf(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return range(101).map((percent) => {
    const place = (percent * (sorted.length - 1)) / 100;
    const [below, above] = [sorted[Math.floor(place)], sorted[Math.ceil(place)]];
    return below + (place % 1) * (above - below);
  });
}

/** Bisects on the angle whose tangent is `t / sqrt(degrees)`. */
function studentQuantile(degrees: number): number {
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (chanceWithin(middle, degrees) < CONFIDENCE) low = middle;
    else high = middle;
  }
  return Math.sqrt(degrees) * Math.tan(low);
}

/** The chance that Student's variable lies within `±t`, as the finite series in the cosine of that angle. */
function chanceWithin(angle: number, degrees: number): number {
  const [odd, cosine] = [degrees % 2, Math.cos(angle)];
  let [sum, term] = [0, cosine ** odd];
  for (let power = odd; power <= degrees - 2; power += 2) {
    sum += term;
    term *= (cosine ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * sum) : Math.sin(angle) * sum;
}
