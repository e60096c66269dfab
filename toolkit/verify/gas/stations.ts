import type { Compressor, Regulator } from "../../../services/gno/case/types.js";
import { type Audit, figure } from "../audit.js";
import { RELATIVE } from "../tolerances.js";
import type { GasPeriod } from "./period.js";

/** One way in which a compressor or a regulator can work. */
interface Mode {
  inlet: string;
  outlet: string;
  minRatio: number;
  maxRatio: number;
  bypassed: boolean;
}

/** The modes that agree with a flow. With no flow, that is every mode that the station has. */
function modesFor(station: Compressor | Regulator, flow: number, floor: number): Mode[] {
  const { from, to, minRatio, maxRatio, reverse } = station;
  const forward = { inlet: from, outlet: to, minRatio, maxRatio, bypassed: false };
  const turned = { ...forward, inlet: to, outlet: from };
  const backward = reverse === "bypass" ? { ...turned, minRatio: 1, maxRatio: 1, bypassed: true } : turned;
  return [...(flow >= -floor ? [forward] : []), ...(flow <= floor && reverse !== "none" ? [backward] : [])];
}

/** Ratios are compared in squared pressures, which holds at a pressure of 0 too. */
function ratioLiesIn({ inlet, outlet }: Mode, min: number, max: number, period: GasPeriod): boolean {
  const [start, end] = [inlet, outlet].map(period.squaredPressure);
  const slack = RELATIVE * period.largestSquare;
  return end >= min ** 2 * start - slack && (max === Infinity || end <= max ** 2 * start + slack);
}

function ratioOf({ inlet, outlet }: Mode, { squaredPressure }: GasPeriod): string {
  return figure(Math.sqrt(squaredPressure(outlet) / squaredPressure(inlet)));
}

/** Returns the modes that agree with both the flow and the pressures. */
function checkMode(
  rule: "compressor" | "regulator",
  { part, flow, audit }: { part: Compressor | Regulator; flow: number; audit: Audit },
  period: GasPeriod,
): Mode[] {
  const modes = modesFor(part, flow, period.flowFloor);
  const fitting = modes.filter((mode) => ratioLiesIn(mode, mode.minRatio, mode.maxRatio, period));
  audit.require(rule, fitting.length > 0, () =>
    modes.length === 0
      ? `The flow is ${figure(flow)}, but it may only run forward.`
      : `The pressure ratio is ${ratioOf(modes[0], period)}, outside ${modes[0].minRatio} to ${modes[0].maxRatio}.`,
  );
  return fitting;
}

export function checkCompressors(period: GasPeriod): void {
  for (const row of period.compressors) {
    const { part, flow, ratio, fuel, audit } = row;
    if (part.out) {
      audit.equal("outage", "The fuel while it is out", fuel, 0, period.flowFloor);
      continue;
    }
    const modes = checkMode("compressor", row, period);
    if (modes.length === 0) continue;
    audit.require(
      "compressor",
      ratio >= 0 && modes.some((mode) => ratioLiesIn(mode, ratio, ratio, period)),
      () => `The stated ratio is ${figure(ratio)}, but the pressures give ${ratioOf(modes[0], period)}.`,
    );
    const burnt = modes[0].bypassed ? 0 : part.fuelFraction * Math.abs(flow);
    audit.equal("compressor", "The fuel", fuel, burnt, period.flowFloor);
  }
}

export function checkRegulators(period: GasPeriod): void {
  for (const row of period.regulators) {
    if (row.open) checkMode("regulator", row, period);
    else row.audit.equal("regulator", "The flow through a closed regulator", row.flow, 0, period.flowFloor);
  }
}
