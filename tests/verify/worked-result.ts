import type { DaySummary, DayTables, RunResult } from "../../lib/run/result.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { summarise } from "../../lib/run/summary.js";

const DEMAND = [102.4, 102.4, 97.6, 97.6];
const PRICE_CHANGE = [-0.2, -0.2, 0.2, 0.2];

/** G starts cold on day 1, trips in period 2 of day 2, and starts warm in period 4. U makes the rest. */
const DAYS = [
  {
    output: [0, 20, 50, 40],
    gas: [0, 4.4, 9.5, 7.6],
    limit: [10, 10, 10, 10],
    shed: [5, 0, 0, 0],
    trip: -1,
    lake: [47, 49, 49, 51],
    spill: [0, 0, 0, 0],
  },
  {
    output: [40, 0, 0, 20],
    gas: [7.6, 0, 0, 4.4],
    limit: [10, 1, 10, 10],
    shed: [0, 0, 0, 0],
    trip: 1,
    lake: [48, 50, 50, 51],
    spill: [0, 0, 0, 1],
  },
];

/** The two stores trade only with each other. The lake is full by the end of day 1. */
const BATTERY = { charge: [5, 0, 0, 0], discharge: [0, 2, 0, 0], level: [14, 10, 10, 10] };

function dayTables({ output, gas, limit, shed, trip, lake, spill }: (typeof DAYS)[number]): DayTables {
  const tables: DayTables = {};
  for (const [t, demand] of DEMAND.entries()) {
    const add = (name: string, ...rows: object[]) => {
      tables[name] = [...(tables[name] ?? []), ...rows.map((row) => ({ period: t + 1, ...row }))];
    };
    const flows = (name: string, byId: object) =>
      add(name, ...Object.entries(byId).map(([id, flow]) => ({ id, flow })));

    const sent = demand - shed[t];
    add(
      "power/units",
      {
        id: "G",
        on: Number(output[t] > 0),
        output: output[t],
        gas: gas[t],
        tripped: Number(t === trip),
        reserve: 0,
      },
      { id: "U", on: 1, output: sent - 10 - output[t], gas: 0, tripped: 0, reserve: 5 },
    );
    add("power/renewables", { id: "Wind", output: 10 });
    const [charge, discharge] = [BATTERY.charge[t], BATTERY.discharge[t]];
    add(
      "power/storage",
      { id: "Battery", charge, discharge, level: BATTERY.level[t] },
      { id: "Lake", charge: discharge, discharge: charge, level: lake[t], spill: spill[t] },
    );
    add("power/buses", ...["1", "2"].map((id) => ({ id, demand: 0, shed: 0, price: 20 })));
    add("power/buses", { id: "3", demand, shed: shed[t], price: 20 });
    flows("power/lines", { L12: sent / 3, L13: (2 * sent) / 3, L32: -sent / 3 });
    add("power/demand", { initial: 100, adjusted: demand, price_change: PRICE_CHANGE[t] });

    const flow = 30 + gas[t];
    const atB = 60 ** 2 - (flow / 3) ** 2;
    const squares = {
      S: 2500,
      A: 3600,
      B: atB,
      K: atB - gas[t] ** 2,
      D: atB - 4,
      E: atB - 4,
      F: atB - 4,
      H: 1600,
    };
    add(
      "gas/nodes",
      ...Object.entries(squares).map(([id, square]) => ({ id, pressure: Math.sqrt(square), price: 2 })),
    );
    add("gas/compressors", { id: "C", flow, ratio: 1.2, fuel: flow / 100 });
    flows("gas/pipes", { P1: (2 * flow) / 3, P2: -flow / 3, P3: gas[t] });
    flows("gas/resistors", { R: 10 });
    flows("gas/short_pipes", { SP: 10 });
    add("gas/valves", { id: "V1", flow: 10, open: 1 }, { id: "V2", flow: 0, open: 0 });
    add("gas/regulators", { id: "RG1", flow: 10, open: 1 }, { id: "RG2", flow: 0, open: 0 });
    add("gas/wells", { id: "W", output: 1.01 * flow });
    add("gas/loads", { id: "LB", demand: 20, served: 20 }, { id: "LH", demand: 10, served: 10 });
    add("gas/offtakes", { id: "G", limit: limit[t], delivered: gas[t] });
  }
  return tables;
}

/** A right schedule for the worked case. No solver made it, and its totals are sums done by the equations. */
export function workedResult(): RunResult {
  const common = {
    status: "ok",
    exchanges: 1,
    bytesExchanged: 100,
    gap: 0,
    gasShortage: 0,
    firmShortfall: 0,
  } as const;
  const days: DaySummary[] = [
    {
      ...common,
      day: 1,
      gasBill: 215,
      generationCost: 215 + 90 + (1248 + 948 + 376 + 476),
      loadShed: 5,
      sheddingCost: 5000,
      electricityCost: 8353,
      gasCost: 285.83,
      gasIncome: 640 + 215,
      systemCost: 8423.83,
      creditRanks: { G: 0.51875 },
      notes: [],
    },
    {
      ...common,
      day: 2,
      gasBill: 120,
      generationCost: 120 + 50 + (548 + 1348 + 1252 + 852),
      loadShed: 0,
      sheddingCost: 0,
      electricityCost: 4170,
      gasCost: 266.64,
      gasIncome: 640 + 120,
      systemCost: 4316.64,
      creditRanks: { G: (0.51875 + 12 / 31) / 2 },
      notes: ["G tripped in period 2."],
    },
  ];
  const settings = runSettingsSchema.parse({ days: 2, demandResponse: true });
  return {
    summary: summarise({ name: "worked", gasUnit: "t" }, settings, days),
    tables: DAYS.map(dayTables),
  };
}
