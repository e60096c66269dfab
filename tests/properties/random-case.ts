import { range } from "../../lib/numbers.js";
import { readPowerCase } from "../../services/eno/case/read.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { readGasCase } from "../../services/gno/case/read.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { type CaseSize, writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { Random } from "../../toolkit/generate/random.js";
import { scratch } from "../support/folders.js";

/** A generated case small enough to solve in a moment. The seed also picks its size. */
export function smallCase(seed: number, size: Partial<CaseSize> = {}) {
  const random = new Random(seed);
  const folder = scratch();
  const [buses, gasNodes, gasUnits] = [random.whole(3, 8), random.whole(3, 12), random.whole(2, 3)];
  writeGeneratedCase(folder, { seed, buses, gasNodes, gasUnits, units: gasUnits + 2, periods: 4, ...size });
  return folder;
}

/** A small case with the parts and features that the generator leaves out, and less kind numbers. */
export function richCase(seed: number, size: Partial<CaseSize> = {}) {
  const folder = smallCase(seed, size);
  const random = new Random(seed + 1);
  const [gas, power] = [readGasCase(folder), readPowerCase(folder)];
  enrichPower(random, power);
  enrichGas(random, gas);
  return { gas, power };
}

function enrichPower(random: Random, power: PowerCase) {
  const sometimes = () => random.between(0, 1) < 0.3;
  for (const unit of power.units) {
    const { curve, minOutput, maxOutput } = unit;
    if (sometimes() && curve.kind === "quadratic") {
      const outputs = [minOutput, (minOutput + maxOutput) / 2, maxOutput];
      const points = outputs.map((output) => ({
        output,
        value: curve.a + curve.b * output + curve.c * output ** 2,
      }));
      unit.curve = { kind: "piecewise", points };
    }
    if (sometimes()) unit.startupCosts = [1, 3, 6].map((hoursOff) => ({ hoursOff, cost: 300 * hoursOff }));
    if (sometimes()) unit.startupLimit = random.between(minOutput, maxOutput);
    if (sometimes()) unit.shutdownLimit = random.between(minOutput, maxOutput);
    if (sometimes()) unit.rampDown /= 2;
    const start = random.pick(["off", "unknown", "must-run", "as it is"]);
    if (start === "off") unit.initial = { hours: -random.whole(1, 4), output: 0 };
    if (start === "unknown") unit.initial = { hours: 1 };
    if (start === "must-run" && unit.fuel === "gas") unit.mustRun = true;
  }
  if (sometimes()) random.pick(power.lines).phaseShift = random.between(-0.3, 0.3);
  if (sometimes()) power.renewables[0].minProfile = [0.04];
  if (sometimes()) power.reserves.push({ id: "spin", requirement: 5, profile: [0, 1, 1, 0] });
  if (sometimes()) power.loads.push({ id: "roofs", bus: power.buses[0].id, demand: -3, profile: [1] });
  if (sometimes() && power.demandResponse) power.demandResponse.pricing = "by-period";
}

/** Puts a new part in series with some pipes. Firm load may grow past what the network can carry. */
function enrichGas(random: Random, gas: GasCase) {
  for (const pipe of gas.pipes.filter(() => random.between(0, 1) < 0.4)) {
    const id = `X${pipe.id}`;
    const link = { id, from: id, to: pipe.to, maxFlow: Infinity };
    const turned = { ...link, from: link.to, to: link.from };
    const station = { minRatio: 1, maxRatio: 1.1, fuelFraction: 0.01 };
    gas.nodes.push({ ...gas.nodes[0], id });
    pipe.to = id;
    random.pick([
      () => gas.resistors.push({ ...link, weymouth: 5 * pipe.weymouth }),
      () => gas.shortPipes.push(turned),
      () => gas.valves.push(link),
      () => gas.regulators.push({ ...link, minRatio: 0.5, maxRatio: 1, reverse: "none" }),
      () => gas.regulators.push({ ...turned, minRatio: 0.5, maxRatio: 1, reverse: "bypass" }),
      () => gas.compressors.push({ ...turned, ...station, reverse: "bypass" }),
      () => gas.compressors.push({ ...turned, ...station, reverse: "compress" }),
    ])();
  }
  const cold = random.pick([1, 1, 1.3, 1.7]);
  for (const load of gas.loads) load.demand *= cold;
}

/** The seeds to try. Set GRIDPIPE_SEEDS for a longer search. */
export function seeds(usual: number) {
  return range(Number(process.env.GRIDPIPE_SEEDS ?? usual));
}
