import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { solvePowerAlone } from "../../toolkit/days/power-alone.js";
import { verifyResult } from "../../toolkit/verify/verify.js";
import { describeShared, SHARED, scratch } from "../support/folders.js";
import { solveInProcess } from "../support/in-process.js";
import { fixture, imported, refusal, written } from "./support.js";

/** Each file is given by its name without `.csv`, and its rows with " / " between them. */
function network(files: Record<string, string>, base?: string) {
  const folder = scratch();
  if (base) cpSync(base, folder, { recursive: true });
  for (const [name, rows] of Object.entries(base ? files : { buses: "name / a / b", ...files }))
    writeFileSync(join(folder, `${name}.csv`), `${rows.replaceAll(" / ", "\n")}\n`);
  return folder;
}

const rows = (values: unknown[]) => values.map((value, index) => `${index},${value}`).join(" / ");

/** A load at bus a, with a snapshot for each of its values. */
const demand = (values: number[], hours = 1) => ({
  snapshots: `,snapshot,objective,stores,generators / ${rows(values.map((_, t) => `${t},${hours},${hours},${hours}`))}`,
  loads: "name,bus / d,a",
  "loads-p_set": `,d / ${rows(values)}`,
});

const stamped = (count: number, minutes: number, start = "2026-03-02T00:00Z") =>
  `,snapshot,objective,stores / ${rows(
    Array.from({ length: count }, (_, t) => {
      const stamp = new Date(Date.parse(start) + t * minutes * 60_000).toISOString().slice(0, 19);
      return `${stamp.replace("T", " ")},${minutes / 60},${minutes / 60}`;
    }),
  )}`;

function verifiedCost({ power }, days = 1) {
  const result = solvePowerAlone(power, runSettingsSchema.parse({ days }));
  expect(verifyResult(result, { power }).violations).toEqual([]);
  return result.summary.days.reduce((sum, day) => sum + day.electricityCost, 0);
}

const warnings = (notes: string) => /Warnings\n(.*?)\n\n/s.exec(notes)?.[1] ?? "";
const TWO_PLANTS = "name,bus,p_nom,marginal_cost / cheap,b,200,10 / dear,a,200,50";

describe("costs worked by hand", () => {
  test("a grid with every kind of component", () => {
    // Line 1 has 30.1 ohms and takes two thirds, so 90 MW reach the town. The isle's 8 MW take 10.
    // Coal gives 20, 70 and 60 MW. The battery takes 10 and gives 9, which leaves 51 MW for the peaker.
    const result = imported([fixture("pypsa")]);
    expect(verifiedCost(result)).toBeCloseTo(150 * 20 + 9 + 51 * 50 + 300 + 40, 4);
    expect(result.power.lines.map(({ id }) => id)).toEqual(["1", "2", "transformer 1"]);
    expect(result.power.renewables.map(({ id }) => id)).toEqual(["wind"]);
    expect(warnings(result.notes)).toBe("");
  });

  const committable = (columns: string, values: string) =>
    `name,bus,p_nom,marginal_cost,committable,p_min_pu,${columns} / unit,a,100,10,True,0.4,${values} / dear,a,200,50,False,0${",".repeat(columns.split(",").length)}`;

  test.each<[string, Record<string, string>, number]>([
    [
      "weightings of three hours",
      { ...demand([10, 20], 3), generators: "name,bus,p_nom,marginal_cost / g,a,50,10" },
      900,
    ],
    [
      "ramps for each quarter-hour",
      {
        ...demand([0, 50], 0.25),
        generators: "name,bus,p_nom,marginal_cost,ramp_limit_up / slow,a,100,10,0.2 / dear,a,100,50,",
      },
      (20 * 10 + 30 * 50) / 4,
    ],
    [
      "a ramp from p_init",
      {
        ...demand([50]),
        generators:
          "name,bus,p_nom,marginal_cost,ramp_limit_up,p_init / slow,a,100,10,0.2,10 / dear,a,100,50,,",
      },
      30 * 10 + 20 * 50,
    ],
    [
      "a quadratic cost",
      { ...demand([10]), generators: "name,bus,p_nom,marginal_cost,marginal_cost_quadratic / g,a,50,3,2" },
      230,
    ],
    [
      "a forecast and a cost that vary",
      {
        ...demand([50, 50]),
        generators: "name,bus,p_nom,marginal_cost / wind,a,100,1 / dear,a,100,50",
        "generators-p_max_pu": ",wind / 0,0.2 / 1,0.4",
        "generators-marginal_cost": ",dear / 0,30 / 1,70",
      },
      60 + 30 * 30 + 10 * 70,
    ],
    [
      "a set point",
      {
        ...demand([50, 50]),
        generators: "name,bus,p_nom,marginal_cost / g,a,100,10 / dear,a,100,50",
        "generators-p_set": ",dear / 0,20 / 1,",
      },
      800 + 1000,
    ],
    [
      "generators in kW, and ones that consume",
      {
        ...demand([10]),
        generators: "name,bus,p_nom,marginal_cost,sign / kw,a,30000,0.01,0.001 / buyer,a,5,-40,-1",
      },
      150 - 200,
    ],
    [
      "an infinite capacity, and an inactive one",
      {
        ...demand([10]),
        generators: "name,bus,p_nom,marginal_cost,active / g,a,inf,7,True / free,a,50,0,False",
      },
      70,
    ],
    [
      "a start straight to full output",
      { ...demand([100, 10]), generators: committable("up_time_before,start_up_cost", "0,70") },
      1070 + 500,
    ],
    [
      "a start-up ramp",
      { ...demand([100]), generators: committable("up_time_before,ramp_limit_start_up", "0,0.6") },
      600 + 2000,
    ],
    [
      "a shut-down ramp and cost",
      { ...demand([100, 10]), generators: committable("ramp_limit_shut_down,shut_down_cost", "0.6,25") },
      600 + 2000 + 25 + 500,
    ],
    [
      "a minimum down time",
      { ...demand([50, 10, 60]), generators: committable("min_down_time", "2") },
      2500 + 500 + 600,
    ],
    [
      "down time that is left",
      {
        ...demand([50, 50]),
        generators: committable("min_down_time,up_time_before,down_time_before", "3,0,2"),
      },
      2500 + 500,
    ],
    [
      "no down time left by default",
      { ...demand([50, 50]), generators: committable("min_down_time,up_time_before", "3,0") },
      1000,
    ],
    [
      "up time that is left",
      { ...demand([50, 50, 50]), generators: committable("min_up_time,stand_by_cost", "3,3000") },
      2 * 3500 + 2500,
    ],
    [
      "a maximum under the minimum",
      {
        ...demand([50, 50]),
        generators: committable("start_up_cost", "5"),
        "generators-p_max_pu": ",unit / 0,0.1 / 1,1",
      },
      2500 + 505,
    ],
    [
      "a line's rating that varies",
      {
        ...demand([100, 100]),
        generators: TWO_PLANTS,
        lines: "name,bus0,bus1,x,s_nom / l,a,b,0.1,100",
        "lines-s_max_pu": ",l / 0,0.7 / 1,0.2",
      },
      900 + 110 * 50,
    ],
    [
      "lines between DC buses, which share by resistance",
      {
        ...demand([100]),
        buses: "name,carrier / a,DC / b,DC",
        generators: TWO_PLANTS,
        lines: "name,bus0,bus1,r,x,s_nom / l,a,b,1,3,30 / m,a,b,3,1,30",
      },
      400 + 60 * 50,
    ],
    // Per unit of 1 MVA they have 0.001 and 0.002, and 0.01 radians of shift: 0.001·40 = 0.002·15 + 0.01.
    [
      "a tap and a phase shift",
      {
        ...demand([100]),
        generators: TWO_PLANTS,
        transformers: `name,bus0,bus1,x,s_nom,tap_ratio,phase_shift / t,b,a,0.04,40,1,0 / u,b,a,0.16,100,1.25,${1.8 / Math.PI}`,
      },
      550 + 45 * 50,
    ],
    [
      "a link that runs backwards",
      { ...demand([100]), generators: TWO_PLANTS, links: "name,bus0,bus1,p_nom,p_min_pu / k,a,b,100,-0.3" },
      300 + 70 * 50,
    ],
    [
      "a link's cost on what it takes",
      {
        ...demand([40]),
        generators: TWO_PLANTS,
        links: "name,bus0,bus1,p_nom,efficiency,marginal_cost / k,b,a,100,0.5,2",
      },
      80 * 12,
    ],
    [
      "a reservoir that ends empty",
      {
        ...demand([50, 50]),
        generators: "name,bus,p_nom,marginal_cost / g,a,100,10",
        storage_units:
          "name,bus,p_nom,max_hours,state_of_charge_initial,efficiency_store,efficiency_dispatch / s,a,40,2,30,0,0.5",
        "storage_units-inflow": ",s / 0,10 / 1,20",
      },
      700,
    ],
    [
      "a store behind two links",
      {
        ...demand([0, 50]),
        generators: "name,bus,p_nom / g,a,100",
        "generators-marginal_cost": ",g / 0,10 / 1,50",
        stores: "name,bus,e_nom / s,b,16",
        links: "name,bus0,bus1,p_nom,efficiency / in,a,b,50,0.8 / out,b,a,50,0.5",
      },
      200 + 42 * 50,
    ],
    [
      "the capacity that PyPSA chose",
      {
        ...demand([50]),
        generators:
          "name,bus,p_nom_extendable,p_nom_opt,p_nom,marginal_cost / new,a,True,30,0,10 / dear,a,False,100,100,50",
      },
      1300,
    ],
  ])("%s", (_, files, cost) => {
    expect(verifiedCost(imported([network(files)]))).toBeCloseTo(cost, 3);
  });
});

test("a transformer's type gives its impedance, rating and tap", () => {
  const transformers =
    "name,bus0,bus1,type,num_parallel,tap_position / t,a,b,100 MVA 220/110 kV,2,2 / u,a,b,mine,1,0";
  const { lines } = imported([
    network({ transformers, transformer_types: "name,s_nom,vsc,vscr / mine,50,5,3" }),
  ]).power;
  expect(lines.map(({ limit }) => limit)).toEqual([100, 50]);
  expect(lines[0].reactance).toBeCloseTo((Math.sqrt(0.12 ** 2 - 0.0026 ** 2) / 2) * 1.03, 12);
  expect(lines[1].reactance).toBeCloseTo(0.08, 12);
});

describe("snapshots", () => {
  const days = (count: number, minutes: number, start?: string) => ({
    ...demand(Array(count).fill(10)),
    snapshots: stamped(count, minutes, start),
    generators: "name,bus,p_nom / g,a,100",
    "generators-marginal_cost": `,g / ${rows(Array.from({ length: count }, (_, t) => (t < count / 2 ? 1 : 2)))}`,
  });

  test.each([
    [96, 15, "2026-03-02T00:00Z", {}, { periodsPerDay: 96, periodMinutes: 15, firstDay: "2026-03-02" }, 1],
    [16, 180, "2026-03-02T06:00Z", {}, { periodsPerDay: 24, firstDay: "2026-03-02", dayStart: "06:00" }, 2],
    [
      24,
      60,
      "2026-03-02T00:00Z",
      { periodMinutes: 30, timeZone: "Asia/Tokyo" },
      { periodsPerDay: 48, timeZone: "Asia/Tokyo" },
      1,
    ],
  ])(
    "%i of %i minutes from %s with %j are dated days",
    (count, minutes, start, options, contract, length) => {
      const result = imported([network(days(count, minutes, start))], options);
      expect(result.power.contract).toMatchObject(contract);
      expect(verifiedCost(result, length)).toBeCloseTo(360 * length, 6);
    },
  );

  test("a part of a day is one day with no dates, which shorter periods may cut", () => {
    const result = imported([network(days(4, 60))], { periodMinutes: 30 });
    expect(result.power.contract.firstDay).toBeUndefined();
    expect(verifiedCost(result)).toBeCloseTo(60, 6);
  });

  test("an old folder labels its rows with times, and may have lengths that differ", () => {
    const { power } = imported([
      network({
        ...demand([]),
        snapshots: "name,weightings / 2015-01-01 00:00:00,2 / 2015-01-01 02:00:00,1",
        "loads-p_set": "name;d / 2015-01-01 02:00:00;2,5 / 2015-01-01 00:00:00;10",
      }),
    ]);
    expect(power.loads[0].profile).toEqual([1, 1, 0.25]);
  });

  test("a time series may have tabs, and a column of notes", () => {
    for (const series of ["\td / 0\t4 / 1\t8", ",d,Remarks / 0,4,low / 1,8,"]) {
      const { power } = imported([network({ ...demand([0, 0]), "loads-p_set": series })]);
      expect(power.loads[0]).toMatchObject({ demand: 8, profile: [0.5, 1] });
    }
  });

  test("a network with no snapshots takes a profile table", () => {
    const folder = network({
      loads: "name,bus,p_set / d,a,10",
      generators: "name,bus,p_nom,marginal_cost / g,a,100,2",
    });
    expect(verifiedCost(imported([folder, written("hours.csv", "period,power\n1,1\n2,0.5\n")]))).toBeCloseTo(
      30,
      6,
    );
  });
});

test("a linked generator pays for gas in place of its marginal costs", async () => {
  const folder = network({ "generators-marginal_cost": ",peaker / 0,50 / 1,60 / 2,70" }, fixture("pypsa"));
  const links = written("links.csv", "unit,gas_node,heat_rate,price\npeaker,2,0.1,400\n");
  const { gas, power } = imported([folder, fixture("pipes.m"), links]);
  const result = await solveInProcess({ gas, power }, { method: "do" });
  expect(verifyResult(result, { gas, power }).violations).toEqual([]);
  expect(result.summary.days[0].electricityCost).toBeCloseTo(150 * 20 + 9 + 51 * 40 + 300, 3);
});

test.each<[Record<string, string>, RegExp]>([
  [
    { generators: "name,bus,p_nom,e_sum_max / wind,town,5,9" },
    /no place for e_sum_max of generators.csv.*\[wind\]/,
  ],
  [
    { generators: "name,bus,p_nom,marginal_cots / wind,town,5,9" },
    /"marginal_cots" is not read. Did you mean marginal_cost/,
  ],
  [{ links: "name,bus0,bus1,bus2,p_nom / k,town,isle,north,5" }, /no place for bus2/],
  [{ links: "name,bus0,bus1,efficiency,p_nom / k,town,isle,3,5" }, /no place for links .*\[k\]/],
  [{ links: "name,bus0,bus1,efficiency,p_nom,p_min_pu / k,town,isle,0.9,5,-1" }, /runs backwards.*\[k\]/],
  [{ "generators-marginal_cost-pw": "name,coal" }, /not read.*generators-marginal_cost-pw.csv/],
  [{ generator: "name,bus" }, /not read.*generator.csv/],
  [{ snapshots: "snapshot,objective,stores / x,100,1 / y,100,1 / z,100,1" }, /objective weightings/],
  [
    { network: "name,pypsa_version / n,0.20.1", links: "name,bus0,bus1,p_nom,p_set / k,town,isle,9,5" },
    /does not fix the dispatch/,
  ],
])("%j is a warning", (files, warning) => {
  const folder = network(files, fixture("pypsa"));
  expect(warnings(imported([folder]).notes)).toMatch(warning);
});

test.each<[Record<string, string>, RegExp]>([
  [{ loads: "name,bus / homes,twon" }, /loads.csv.*2.*bus.*no bus "twon".*Did you mean "town"/],
  [{ loads: "name,bus / homes,town / homes,isle" }, /loads.csv.*3.*name.*Row 2 has the name/],
  [{ loads: "name,p_set / homes,5" }, /loads.csv.*1.*bus.*column is missing/],
  [{ "loads-p_set": ",homes / 0,1 / 1,lots / 2,1" }, /loads-p_set.csv.*3.*homes.*"lots" is not a number/],
  [{ "loads-p_set": ",homes / 0,1 / 1, / 2,1" }, /loads-p_set.csv.*3.*homes.*missing/],
  [{ "loads-p_set": "homes / 1 / 2 / 3" }, /loads-p_set.csv.*only one column/],
  [{ "loads-p_set": ",homes / 0,1" }, /loads-p_set.csv.*1 row.*3 snapshots/],
  [{ "loads-p_set": ",home / 0,1 / 1,1 / 2,1" }, /loads-p_set.csv.*1.*home.*Did you mean "homes"/],
  [
    { "generators-p_min_pu": ",wind / 0,0 / 1,0.3 / 2,0" },
    /generators-p_min_pu.csv.*3.*wind.*above p_max_pu/,
  ],
  [
    { lines: "name,bus0,bus1,type / l,north,south,NAYY 4x50" },
    /lines.csv.*2.*type.*Did you mean "NAYY 4x50 SE"/,
  ],
  [{ transformers: "name,bus0,bus1,x / t,south,town,0.1" }, /transformers.csv.*2.*s_nom/],
  [{ snapshots: ",period,timestep / 0,2030,1" }, /snapshots.csv.*investment periods/],
])("%j is refused", (files, message) => {
  expect(refusal([network(files, fixture("pypsa"))])).toMatch(message);
});

describeShared("PyPSA's examples", () => {
  const example = (name: string) => join(SHARED, "data/pypsa", name);

  test("scigrid-de is a dated day with nothing left out", () => {
    const { power, notes } = imported([example("scigrid-de")]);
    expect(power.contract).toMatchObject({ firstDay: "2011-01-01", periodsPerDay: 24 });
    const { buses, lines, units, renewables, storage, loads } = power;
    expect([buses, lines, [...units, ...renewables], storage, loads].map(({ length }) => length)).toEqual([
      585,
      852 + 96,
      1423,
      38,
      489,
    ]);
    expect(warnings(notes)).toBe("");
  });

  test("storage-hvdc says what it fixed and what it left out", () => {
    const result = imported([example("storage-hvdc")]);
    for (const said of [
      /investment model/,
      /generators.csv are fixed at p_nom.*Wind 0: 100 MW, Wind 1: 100 MW, Gas 1: 0 MW/,
      /links.csv are fixed.*TL 0: 1000 MW/,
      /no capacity yet are left out. \[0, 1, 3, 4, 5\]/,
      /global_constraints.csv.*co2_limit/,
      /standing_loss/,
      /state_of_charge_set/,
      /each lasts its weighting/,
    ])
      expect(warnings(result.notes)).toMatch(said);
    expect(result.power.contract.periodsPerDay).toBe(36);
    expect(verifiedCost(result)).toBeGreaterThan(0);
  });
});
