import { createHash } from "node:crypto";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { GasCase } from "../../services/gno/case/types.js";
import { gridpipe } from "../support/cli.js";
import { describeShared, SHARED } from "../support/folders.js";
import { imported, importedByCommand, solved } from "./support.js";

const data = (...paths: string[]) => paths.map((path) => join(SHARED, "data", path));
const KILOGRAMS_PER_SECOND = 1 / 3.6;

describeShared("pglib-opf", () => {
  const COSTS = [
    ["5_pjm", 17_479.9, 17_479.9],
    ["14_ieee", 2_051.53, 2_051.53],
    ["24_ieee_rts", 61_001.26, 61_001.26],
    ["30_ieee", 7_504.44, 7_472.81],
    ["118_ieee", 93_132.68, 93_100.73],
    ["300_ieee", 517_585.53, 517_851.08],
    ["1354_pegase", 1_218_096.86, 1_218_182.04],
  ] as const;

  test.each(
    COSTS.flatMap(([name, matpower, powermodels]) => [
      { name, flags: [], cost: matpower },
      { name, flags: ["--dc", "powermodels"], cost: powermodels },
    ]),
  )("$name $flags costs $cost within 0.01%", async ({ name, flags, cost }) => {
    const folder = await importedByCommand(...data(`pglib-opf/pglib_opf_case${name}.m`), ...flags);
    const { electricityCost } = await solved("power", folder);
    expect(Math.abs(electricityCost / cost - 1)).toBeLessThan(1e-4);
  });
});

describeShared("matgas and GasLib", () => {
  test("gaslib-40-E-ls delivers 420.91 kg/s", async () => {
    const { delivered } = await solved("gas", await importedByCommand(...data("matgas/gaslib-40-E-ls.m")));
    expect(Math.abs(delivered * KILOGRAMS_PER_SECOND - 420.91)).toBeLessThan(0.1);
  });

  test("northeast delivers between its best known flow and its bound", async () => {
    const { delivered } = await solved("gas", await importedByCommand(...data("gaspowermodels/northeast.m")));
    expect(delivered * KILOGRAMS_PER_SECOND).toBeGreaterThan(3115.8 * 0.999);
    expect(delivered * KILOGRAMS_PER_SECOND).toBeLessThan(3122.3);
  });

  test.each([
    ...["case-6", "case-6-storage", "gaslib-40-E", "gaslib-135-F", "gaslib-582-G"].map((name) => [
      `matgas/${name}.m`,
    ]),
    ...[11, 40, 582].map((size) => [`gaslib/GasLib-${size}.net`, `gaslib/GasLib-${size}.scn`]),
  ])("%s serves all its firm load", async (...files) => {
    const summary = await solved("gas", await importedByCommand(...data(...files)));
    expect(summary.days[0].status).toBe("ok");
    expect(summary.firmShortfall).toBe(0);
  });

  test("24-pipe-benchmark falls short by at least what its first pipe cannot carry", async () => {
    const folder = await importedByCommand(...data("matgas/24-pipe-benchmark.m"));
    const { stdout } = await gridpipe(["gas", folder, "--json"]);
    // All 680.65 kg/s must pass 100 km of 36-inch pipe, between 800 and 500 psi.
    const capacity =
      (Math.PI / 4) *
      Math.sqrt((0.9144 ** 5 * (5_515_808 ** 2 - 3_447_380 ** 2)) / (0.01 * 1e5 * 377.968 ** 2));
    expect(JSON.parse(stdout).firmShortfall * KILOGRAMS_PER_SECOND).toBeGreaterThan(680.65 - capacity);
  });

  test("GasLib-40 has one topology in XML and in matgas", () => {
    const [xml, matgas] = [
      data("gaslib/GasLib-40.net", "gaslib/GasLib-40.scn"),
      data("matgas/gaslib-40-E.m"),
    ].map((files) => imported(files).gas);
    expect(new Set(shape(xml)).size).toBe(40);
    expect(shape(xml)).toEqual(shape(matgas));
  });
});

/**
 * Describes each node by its role and, round after round, by its neighbours' descriptions. Once all the
 * nodes differ, two networks with equal lists are the same but for their ids.
 */
function shape({ nodes, pipes, compressors, wells, loads }: GasCase) {
  const has = (rows: { node: string }[], id: string) => rows.some((row) => row.node === id);
  const arcs = [
    ...pipes.map((arc) => ({ ...arc, kind: "pipe" })),
    ...compressors.map((arc) => ({ ...arc, kind: "compressor" })),
  ];
  let labels = new Map(nodes.map(({ id }) => [id, `${has(wells, id)} ${has(loads, id)}`]));
  for (const _ of nodes) {
    const described = nodes.map(({ id }): [string, string] => {
      const outgoing = arcs
        .filter((arc) => arc.from === id)
        .map((arc) => `${arc.kind} to ${labels.get(arc.to)}`);
      const incoming = arcs
        .filter((arc) => arc.to === id)
        .map((arc) => `${arc.kind} from ${labels.get(arc.from)}`);
      const text = [labels.get(id), ...[...outgoing, ...incoming].sort()].join();
      return [id, createHash("sha1").update(text).digest("hex")];
    });
    labels = new Map(described);
  }
  return [...labels.values()].sort();
}

describeShared("GasPowerModels", () => {
  test.each([
    { units: 2, files: ["case5-GPF.m", "GasLib-11-GPF.m", "GasLib-11-case5.json"] },
    { units: 2, files: ["case14-ne.m", "belgian_ne.m", "belgian-case14-ne.json"] },
    { units: 34, files: ["case36.m", "northeast.m", "northeast-case36.json"] },
  ])("$files.2 runs under co and shared, and verifies", async ({ units, files }) => {
    const folder = await importedByCommand(...data(...files.map((file) => `gaspowermodels/${file}`)));
    for (const method of ["co", "shared"]) {
      const [day] = (await solved("run", folder, "--method", method)).days;
      expect(day.status).toBe("ok");
      expect(Object.keys(day.creditRanks)).toHaveLength(units);
    }
  });
});

describeShared("pglib-uc", () => {
  test.each([
    { day: "2020-02-09", least: 2_167_849, most: 2_167_849 },
    { day: "2020-07-06", least: 3_725_084, most: 3_732_618 },
  ])("rts_gmlc $day is within 1% of its reference", async ({ day, least, most }) => {
    const folder = await importedByCommand(...data(`pglib-uc/rts_gmlc/${day}.json`));
    const { electricityCost, loadShed } = await solved("power", folder);
    expect(loadShed).toBeCloseTo(0, 4);
    expect(electricityCost).toBeGreaterThan(least * 0.9999);
    expect(electricityCost).toBeLessThan(most * 1.01);
  });

  test.each([
    ["ca/2014-09-01_reserves_3", 610],
    ["ferc/2015-01-01_lw", 934],
  ])("%s imports whole", (name, units) => {
    expect(imported(data(`pglib-uc/${name}.json`)).power.units).toHaveLength(units);
  });
});
