import { figure } from "../audit.js";
import { Ledger } from "../ledger.js";
import { RELATIVE } from "../tolerances.js";
import { linksOf } from "./links.js";
import type { GasPeriod } from "./period.js";

/** Eq. 3, in squared pressures like every other pressure check. */
export function checkPressures({ nodes, largestSquare }: GasPeriod): void {
  const slack = RELATIVE * largestSquare;
  for (const { part, pressure, audit } of nodes) {
    const square = pressure * Math.abs(pressure);
    audit.require(
      "pressure",
      square >= part.minPressure ** 2 - slack && square <= part.maxPressure ** 2 + slack,
      () => `The pressure is ${figure(pressure)}, outside ${part.minPressure} to ${part.maxPressure}.`,
    );
  }
}

/** Eqs. 5 and 6, firm loads, and the contract's injections. */
export function checkInjections({ wells, loads, offtakes, injections, flowFloor }: GasPeriod): void {
  for (const { output, least, most, audit } of wells) {
    audit.within("well", "The output", output, [least, most], flowFloor);
  }
  for (const { wanted, demand, served, audit } of loads) {
    audit.equal("gas-load", "The demand", demand, wanted, flowFloor);
    audit.within("gas-load", "The gas served", served, [Math.min(0, wanted), wanted], flowFloor);
  }
  for (const { part, limit, delivered, audit } of offtakes) {
    audit.atMost("offtake", "The limit", limit, part.maxGas, flowFloor);
    if (part.out) audit.equal("outage", "The gas delivered while it is out", delivered, 0, flowFloor);
    audit.within("offtake", "The gas delivered", delivered, [0, limit], flowFloor);
  }
  for (const { part, limit, injected, audit } of injections) {
    audit.atMost("injection", "The limit", limit, part.maxGas, flowFloor);
    if (part.out) audit.equal("outage", "The gas injected while it is out", injected, 0, flowFloor);
    audit.within("injection", "The gas injected", injected, [0, limit], flowFloor);
  }
}

/** Eq. 4. A compressor burns its fuel where the gas enters it. */
export function checkGasBalance(period: GasPeriod): void {
  const ledger = new Ledger();
  for (const { part, output } of period.wells) ledger.add(part.node, output);
  for (const { part, withdrawal } of period.stores) ledger.add(part.node, withdrawal);
  for (const { part, served } of period.loads) ledger.add(part.node, -served);
  for (const { part, delivered } of period.offtakes) ledger.add(part.node, -delivered);
  for (const { part, injected } of period.injections) ledger.add(part.node, injected);
  for (const { part, inflow, outflow } of period.pipes) {
    ledger.add(part.from, -inflow);
    ledger.add(part.to, outflow);
  }
  for (const { part, flow } of linksOf({ ...period, pipes: [] })) ledger.move(part, flow);
  for (const { part, flow, fuel } of period.compressors) ledger.add(flow < 0 ? part.to : part.from, -fuel);
  for (const { part, audit } of period.nodes) {
    audit.equal("gas-balance", "Gas in less gas out", ledger.balance(part.id), 0, period.flowFloor);
  }
}
