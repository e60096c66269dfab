import type { PowerCase, Unit } from "../../services/eno/case/types.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { store } from "../power/support.js";

/** A case with one of every part, small enough to schedule on paper. worked-result.ts has the schedule. */
export function workedCase(): { gas: GasCase; power: PowerCase } {
  const contract = {
    name: "worked",
    periodsPerDay: 4,
    gasUnit: "t",
    units: [{ id: "G", maxGas: 20, price: 10 }],
  };
  const link = (id: string, from: string, to: string) => ({ id, from, to, maxFlow: Infinity });
  const line = (id: string, from: string, to: string) => ({
    id,
    from,
    to,
    reactance: 0.1,
    limit: 200,
    phaseShift: 0,
  });
  const gasUnit: Unit = {
    id: "G",
    bus: "1",
    fuel: "gas",
    minOutput: 20,
    maxOutput: 80,
    curve: { kind: "quadratic", a: 2, b: 0.1, c: 0.001 },
    rampUp: 30,
    rampDown: 30,
    startupLimit: 20,
    shutdownLimit: 20,
    minUp: 3,
    minDown: 2,
    startupCosts: [
      { hoursOff: 1, cost: 50 },
      { hoursOff: 3, cost: 90 },
    ],
    mustRun: false,
    initial: { hours: -2, output: 0 },
  };
  const points = [
    [10, 100],
    [50, 500],
    [100, 1500],
  ].map(([output, value]) => ({ output, value }));
  const otherUnit: Unit = {
    ...gasUnit,
    id: "U",
    fuel: "other",
    minOutput: 10,
    maxOutput: 100,
    curve: { kind: "piecewise", points },
    rampUp: 60,
    rampDown: 60,
    mustRun: true,
    initial: { hours: 5 },
  };
  return {
    gas: {
      contract,
      pressureUnit: "bar",
      nodes: [..."SABKDEFH"].map((id) => ({ id, minPressure: 30, maxPressure: 80 })),
      compressors: [
        { ...link("C", "S", "A"), minRatio: 1.1, maxRatio: 1.5, fuelFraction: 0.01, reverse: "none" },
      ],
      pipes: [
        { ...link("P1", "A", "B"), weymouth: 2 },
        { ...link("P2", "B", "A"), weymouth: 1 },
        { ...link("P3", "B", "K"), weymouth: 1 },
      ],
      resistors: [{ ...link("R", "B", "D"), weymouth: 5 }],
      shortPipes: [link("SP", "D", "E")],
      valves: [link("V1", "E", "F"), link("V2", "S", "H")],
      regulators: [
        { ...link("RG1", "F", "H"), minRatio: 0.5, maxRatio: 1, reverse: "none" },
        { ...link("RG2", "H", "A"), minRatio: 0.5, maxRatio: 1, reverse: "none" },
      ],
      wells: [{ id: "W", node: "S", minOutput: 10, maxOutput: 100, cost: 2 }],
      loads: [
        { id: "LB", node: "B", demand: 40, profile: [0.5], price: 5 },
        { id: "LH", node: "H", demand: 10, profile: [1], price: 6 },
      ],
      offtakes: [{ id: "G", node: "K", creditRank: 0.5 }],
    },
    power: {
      contract,
      sheddingCost: 1000,
      baseMva: 100,
      demandResponse: {
        minSatisfaction: 0.97,
        maxPriceChange: 0.2,
        selfElasticity: -0.1,
        pricing: "by-period",
        tariffOf: ["night", "night", "day", "day"],
        crossElasticity: [
          [0, 0, 0.01, 0.01],
          [0, 0, 0.01, 0.01],
          [0.01, 0.01, 0, 0],
          [0.01, 0.01, 0, 0],
        ],
      },
      buses: [{ id: "1" }, { id: "2" }, { id: "3" }],
      lines: [line("L12", "1", "2"), line("L13", "1", "3"), line("L32", "3", "2")],
      units: [gasUnit, otherUnit],
      renewables: [{ id: "Wind", bus: "1", capacity: 20, profile: [0.5], minProfile: [0.25] }],
      storage: [
        store("Battery", {
          bus: "2",
          initial: 10,
          final: 10,
          chargeEfficiency: 0.8,
          dischargeEfficiency: 0.5,
        }),
        store("Lake", { bus: "2", capacity: 51, initial: 50, inflow: 2, profile: [1, 0, 0, 1] }),
      ],
      loads: [
        { id: "Town", bus: "3", demand: 110, profile: [1] },
        { id: "Roofs", bus: "3", demand: -10, profile: [1] },
      ],
      reserves: [{ id: "Spin", requirement: 5, profile: [1] }],
    },
  };
}
