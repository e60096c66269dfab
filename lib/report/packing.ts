import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import type { DayData } from "./data.js";

/** Five digits are more than any chart shows, and solver noise around zero is dropped. */
export function rounded(value: number): number {
  if (Number.isInteger(value)) return value;
  if (Math.abs(value) < 1e-6) return 0;
  const scale = 10 ** Math.max(0, 4 - Math.floor(Math.log10(Math.abs(value))));
  return Math.round(value * scale) / scale;
}

/** Deflated JSON as base64. This runs in Node and in browsers. */
export function packDay(day: DayData): string {
  return btoa(strFromU8(deflateSync(strToU8(JSON.stringify(day)), { level: 3 }), true));
}

export function unpackDay(text: string): DayData {
  return JSON.parse(strFromU8(inflateSync(strToU8(atob(text), true))));
}
