import * as z from "zod";
import { refuse } from "../../../lib/errors.js";
import { total } from "../../../lib/numbers.js";
import { quote } from "../../../lib/tables/names.js";
import type { DraftHalf, Row } from "../draft.js";
import { type JsonObject, shaped, unknownKeys } from "../json.js";
import { generatorId } from "../matpower/generators.js";
import { figure, type Notes } from "../notes.js";
import { fullBurn, type Link } from "./link.js";

const reference = z.object({ id: z.union([z.string(), z.int()]).transform(String) });

const DeliveryGen = z.object({
  delivery: reference,
  gen: reference,
  heat_rate_curve_coefficients: z.tuple([z.number().min(0), z.number(), z.number()]),
  status: z.literal([0, 1, false, true]).default(1),
});

const LinkFile = z.object({
  it: z.object({ dep: z.object({ delivery_gen: z.record(z.string(), DeliveryGen) }) }),
});

/** GasPowerModels' links. A linked delivery leaves the gas half, and its generators take its place. */
export function readLinkJson(
  file: string,
  json: JsonObject,
  gas: DraftHalf,
  power: DraftHalf,
  notes: Notes,
): Link[] {
  const { it } = shaped(LinkFile, json, file);
  const { dep } = json.it as { dep: { delivery_gen: JsonObject } };
  const others = [
    ...unknownKeys(LinkFile, json),
    ...unknownKeys(LinkFile.shape.it, json.it).map((key) => `it.${key}`),
    ...unknownKeys(LinkFile.shape.it.shape.dep, dep).map((key) => `it.dep.${key}`),
    ...Object.values(dep.delivery_gen).flatMap((link) => unknownKeys(DeliveryGen, link)),
  ];
  for (const key of others)
    notes.warn(
      "Weights and other keys beside the links are left out, so the cost may differ from GasPowerModels'.",
      key,
    );
  const { gasPerWatt } = gas;
  if (gasPerWatt === undefined) {
    refuse(
      { file: gas.file },
      "There is no energy_factor, which turns heat into gas.",
      "Give a matgas file that has one.",
    );
  }

  const [units, offtakes, loads] = [power.byId("units"), gas.byId("offtakes"), gas.byId("loads")];
  const byDelivery = new Map<string, Link[]>();
  for (const [key, { delivery, gen, heat_rate_curve_coefficients, status }] of Object.entries(
    it.dep.delivery_gen,
  )) {
    const at = { file, column: `it.dep.delivery_gen.${key}` };
    const unit = units.has(gen.id) ? gen.id : generatorId(gen.id);
    if (!status || power.outOfService.has(unit) || gas.outOfService.has(delivery.id)) {
      notes.ignored("Links that are out of service, or whose generator or delivery is.", key);
      continue;
    }
    const point = offtakes.get(delivery.id) ?? loads.get(delivery.id);
    if (!point)
      refuse(at, `${gas.file} has no delivery ${quote(delivery.id)}.`, "Give the link's own networks.");
    const generator = units.get(unit);
    if (!generator)
      refuse(at, `${power.file} has no generator ${quote(gen.id)}.`, "Give the link's own networks.");
    const [c, b, a] = heat_rate_curve_coefficients.map((coefficient) => coefficient * gasPerWatt);
    const rank = point.cells.credit_rank as number | undefined;
    const sharing = byDelivery.get(delivery.id) ?? [];
    sharing.push({
      at,
      unit,
      node: String(point.cells.node),
      curve: { a, b, c },
      maxGas: fullBurn({ a, b, c }, generator.cells),
      rank,
    });
    byDelivery.set(delivery.id, sharing);
  }

  const flexible = new Map(gas.contractUnits.map(({ id, maxGas }) => [id, maxGas]));
  const nodes = gas.byId("nodes");
  for (const [delivery, links] of byDelivery) {
    const firm = Number(loads.get(delivery)?.cells.demand ?? 0);
    if (firm > 0)
      notes.assumed("A linked delivery takes what its generators burn, not a fixed amount.", delivery);
    const cap = firm + (flexible.get(delivery) ?? 0);
    for (const link of links) link.maxGas = Math.min(cap, link.maxGas);
    const node = nodes.get(links[0].node);
    if (node && total(links.map((link) => link.maxGas)) > cap) {
      shareLimit(gas, node, `delivery_${delivery}`, cap, links);
      notes.assumed(
        "Generators that share a delivery's limit draw from a new node, behind a short pipe.",
        delivery,
      );
    }
  }
  for (const table of ["loads", "offtakes"]) gas.remove(table, ({ id }) => byDelivery.has(String(id)));
  notes.assumed(`Gas is heat × energy_factor × standard_density: ${figure(gasPerWatt)} t/h for each J/s.`);
  return [...byDelivery.values()].flat();
}

function shareLimit(gas: DraftHalf, node: Row, id: string, cap: number, links: Link[]): void {
  gas.add("nodes", node.at, { ...node.cells, id });
  gas.add("short_pipes", node.at, { id, from: node.cells.id, to: id, flow_max: cap });
  for (const link of links) link.node = id;
}
