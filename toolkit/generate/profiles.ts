import { clamp, range } from "../../lib/numbers.js";
import type { Random } from "./random.js";

/** A bump of height 1 at `peak` o'clock. */
function bump(hour: number, peak: number, width: number): number {
  const apart = Math.abs(hour - peak);
  return Math.exp(-((Math.min(apart, 24 - apart) / width) ** 2));
}

/** A day of fewer than 24 periods samples the same 24 hours. */
export function hourOf(t: number, periods: number): number {
  return ((t + 1) * 24) / periods - 5 * (1 - periods / 24);
}

/** A day's multipliers, with a morning and an evening peak and a largest value of 1. */
export function demandShape(random: Random, periods: number, morning: number, evening: number): number[] {
  const shape = range(periods).map((t) => {
    const hour = hourOf(t, periods);
    return 0.6 + morning * bump(hour, 9, 3.5) + evening * bump(hour, 18.5, 3.5) + random.between(0, 0.02);
  });
  const peak = Math.max(...shape);
  return shape.map((value) => value / peak);
}

/** A well's capacity: 1, but for some hours in which it falls by up to a fifth. */
export function wellShape(random: Random, periods: number): number[] {
  const [depth, worst] = [random.between(0.1, 0.2), random.between(0, 24)];
  return range(periods).map((t) => 1 - depth * bump(hourOf(t, periods), worst, 4));
}

export function windShape(random: Random, periods: number): number[] {
  let wind = random.between(0.3, 0.8);
  return range(periods).map(() => {
    wind = clamp(wind + random.between(-0.15, 0.15), 0.05, 1);
    return wind;
  });
}
