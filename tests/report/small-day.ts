import { expect } from "vitest";
import { total } from "../../lib/numbers.js";
import { runData } from "../../lib/report/run-data.js";
import { joinReports, resultOf } from "../../lib/run/summary.js";
import { scheduleWithin, solvePowerStep } from "../../services/eno/admm/jobs.js";
import { powerReport } from "../../services/eno/server/day.js";
import { redispatchDay, scheduleDay } from "../../services/eno/server/jobs.js";
import { checkLimits, solveGasStep } from "../../services/gno/admm/jobs.js";
import { gasReport } from "../../services/gno/server/day.js";
import {
  dispatchGas,
  grantNominations,
  offerLimits,
  offerSharedLimits,
} from "../../services/gno/server/jobs.js";
import { coordinate } from "../../services/orchestrator/admm/coordinator.js";
import { solveJointDay } from "../../toolkit/joint/day.js";
import { networkOf } from "../../toolkit/report/network.js";
import { insightInto } from "../../toolkit/report/shedding/explain.js";
import * as pipes from "../gas/networks.js";
import { dayOf, linear, unit } from "../power/support.js";

/** A 100 MW unit that burns 1 t for each MWh. */
export function gasUnit(id, changes = {}) {
  return unit(id, { fuel: "gas", curve: linear(1), ...changes });
}

/** Each method's last offer and schedule, from the operators' own models with no services between them. */
const STEPS = {
  co(gasDay, powerDay) {
    const offer = { limits: offerLimits(gasDay), shared: [] };
    return { offer, schedule: scheduleDay(powerDay, offer) };
  },
  shared(gasDay, powerDay) {
    const { offer } = offerSharedLimits(gasDay);
    return { offer, schedule: scheduleDay(powerDay, offer) };
  },
  do(gasDay, powerDay) {
    const planned = scheduleDay(powerDay);
    const limits = grantNominations(gasDay, planned.consumption);
    const gasShortage = total(planned.consumption.flat()) - total(limits.flat());
    return { offer: { limits }, schedule: redispatchDay(powerDay, planned, limits), gasShortage };
  },
  joint(gasDay, powerDay) {
    const { schedule } = solveJointDay(gasDay, powerDay);
    return { offer: { limits: schedule.consumption }, schedule };
  },
  admm,
  "admm-async": admm,
};

async function admm(gasDay, powerDay) {
  const sides = {
    power: async (round, penalty, commitRound) =>
      solvePowerStep(powerDay, penalty, commitRound > 0 && round >= commitRound ? "decide" : "relax").gas,
    gas: async (_, penalty) => solveGasStep(gasDay, penalty).gas,
  };
  const options = { consensus: gasDay.settings.method === "admm", maxIterations: 8 };
  const { gas, prices } = await coordinate(gasDay.gas.contract, sides, options);
  const offer = checkLimits(gasDay, gas);
  return { offer: { limits: offer.limits }, schedule: scheduleWithin(powerDay, offer, prices) };
}

/** A day with `demand` MW at bus `a`. One pipe, `main`, feeds all gas units and the `firm` load from one well. */
export async function solve(
  method,
  demand,
  units,
  { well = 1000, wellProfile = undefined, pipe = {}, firm = [0], maxGas = 150, ...changes } = {},
) {
  const powerDay = dayOf(demand, units, { ...changes, settings: { method } });
  const { power, settings } = powerDay;
  const { contract } = power;
  for (const terms of contract.units) terms.maxGas = maxGas;
  const gas = pipes.network(
    {
      contract,
      nodes: [pipes.node("field"), pipes.node("town")],
      pipes: [{ ...pipes.pipe("field", "town", 100), id: "main", ...pipe }],
      wells: [{ ...pipes.well("field", well), profile: wellProfile }],
      loads: [pipes.load("town", 1, firm)],
      offtakes: contract.units.map(({ id }) => ({ id, node: "town", creditRank: 0.5 })),
    },
    [],
  );
  const gasDay = pipes.dayOf(gas, settings);
  const { offer, schedule, gasShortage } = await STEPS[method](gasDay, powerDay);
  const dispatch = dispatchGas(gasDay, schedule.consumption, offer.limits);
  expect(dispatch.feasible).toBe(true);
  const exchanges = method === "joint" ? 0 : 1;
  const day = joinReports(1, [
    gasReport(gas, dispatch, { ranks: gasDay.ranks, exchanges, gasShortage, shared: offer.shared }),
    powerReport(schedule, { exchanges, bytesExchanged: 0 }),
  ]);
  return { result: resultOf(contract, settings, [day]), gas, power };
}

export function reportOf({ result, ...halves }) {
  const network = networkOf(halves);
  return runData(result, network, undefined, insightInto(result, halves.power, network));
}
