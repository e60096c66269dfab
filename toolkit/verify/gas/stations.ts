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

function hasOwnLimits({ minInlet, maxOutlet }: Compressor | Regulator): boolean {
  return (minInlet ?? maxOutlet) !== undefined;
}

/** The modes that agree with a flow. With no flow, that is every mode that the station has. */
function modesFor(station: Compressor | Regulator, flow: number, floor: number): Mode[] {
  const { from, to, minRatio, maxRatio, reverse } = station;
  const forward = { inlet: from, outlet: to, minRatio, maxRatio, bypassed: false };
  const turned = { ...forward, inlet: to, outlet: from };
  const bypass = (mode: Mode) => ({ ...mode, minRatio: 1, maxRatio: 1, bypassed: true });
  const forwards = reverse === "bypass" && hasOwnLimits(station) ? [forward, bypass(forward)] : [forward];
  const backward = reverse === "bypass" ? bypass(turned) : turned;
  return [...(flow >= -floor ? forwards : []), ...(flow <= floor && reverse !== "none" ? [backward] : [])];
}

/** A station's own limits bind only the gas that it works on. */
function meetsOwnLimits(station: Compressor | Regulator, mode: Mode, period: GasPeriod): boolean {
  const { minInlet = 0, maxOutlet = Infinity } = station;
  const [start, end] = [mode.inlet, mode.outlet].map(period.squaredPressure);
  const slack = RELATIVE * period.largestSquare;
  return mode.bypassed || (start >= minInlet ** 2 - slack && end <= maxOutlet ** 2 + slack);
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
  if (fitting.length === 0 || !hasOwnLimits(part)) return fitting;
  const allowed = fitting.filter((mode) => meetsOwnLimits(part, mode, period));
  audit.require(rule, allowed.length > 0, () => {
    const [start, end] = [fitting[0].inlet, fitting[0].outlet].map((node) =>
      figure(period.squaredPressure(node) ** 0.5),
    );
    return `It works from a pressure of ${start} to one of ${end}, which its inlet_min or outlet_max forbids.`;
  });
  return allowed;
}

export function checkCompressors(period: GasPeriod): void {
  for (const row of period.compressors) {
    const { part, flow, ratio, fuel, audit } = row;
    if (part.out) {
      audit.equal("outage", "The fuel while it is out", fuel, 0, period.flowFloor);
      continue;
    }
    if (hasOwnLimits(part) && Math.abs(flow) <= period.flowFloor) {
      audit.equal("compressor", "The fuel while it is closed", fuel, 0, period.flowFloor);
      continue;
    }
    const modes = checkMode("compressor", row, period);
    if (modes.length === 0) continue;
    audit.require(
      "compressor",
      ratio >= 0 && modes.some((mode) => ratioLiesIn(mode, ratio, ratio, period)),
      () => `The stated ratio is ${figure(ratio)}, but the pressures give ${ratioOf(modes[0], period)}.`,
    );
    const bypassed = modes[0].bypassed || (modes.some((mode) => mode.bypassed) && fuel === 0);
    const burnt = bypassed ? 0 : part.fuelFraction * Math.abs(flow);
    audit.equal("compressor", "The fuel", fuel, burnt, period.flowFloor);
  }
}

export function checkRegulators(period: GasPeriod): void {
  for (const row of period.regulators) {
    if (row.open) checkMode("regulator", row, period);
    else row.audit.equal("regulator", "The flow through a closed regulator", row.flow, 0, period.flowFloor);
  }
}
