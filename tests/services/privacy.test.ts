import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSync } from "@grpc/proto-loader";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { gridpipe } from "../support/cli.js";
import { deploy } from "../support/deployment.js";
import { edit, shortCase } from "../support/short-case.js";

const MARKERS = {
  gno: ["ZWELL", "ZHOMES", "ZPIPE", "ZGASTYPO", 3.2123457, 50.6123457, 900.123457, 0.5123457],
  eno: ["ZCOAL", "ZWIND", "ZLINE", "ZPOWERTYPO", 36.123457, 0.17123457, 64.123457, 1000.123457],
};

function markedCase() {
  const folder = shortCase();
  edit(folder, "gas/wells.csv", "S1,4,2000,5000,3.2", "ZWELL,4,2000,5000,3.2123457");
  edit(folder, "gas/loads.csv", "R1,1,900,homes", "ZHOMES,1,900.123457,");
  edit(folder, "gas/pipes.csv", "1,2,1,50.6", "1,2,1,50.6123457");
  edit(folder, "gas/pipes.csv", "3,5,2", "ZPIPE,5,2");
  edit(folder, "gas/offtakes.csv", "G1,1,0.5", "G1,1,0.5123457");
  edit(folder, "power/units.csv", "G4,5,other,20,70,300,36", "ZCOAL,5,other,20,70,300,36.123457");
  edit(folder, "power/renewables.csv", "W1", "ZWIND");
  edit(folder, "power/lines.csv", "1,1,2,0.17", "ZLINE,1,2,0.17123457");
  edit(folder, "power/loads.csv", "D3,3,64,load", "D3,3,64.123457,");
  edit(folder, "power/settings.yaml", "1000", "1000.123457");
  return folder;
}

/** The markers that occur in these bytes: as text, or as a double in protobuf's or SQLite's byte order. */
function search(parts, markers) {
  const bytes = Buffer.concat(parts);
  const forms = (marker) => {
    if (typeof marker === "string") return [marker];
    const double = Buffer.from(Float64Array.of(marker).buffer);
    return [String(marker), double, Buffer.from(double).reverse()];
  };
  return markers.filter((marker) => forms(marker).some((form) => bytes.includes(form)));
}

const heldBy = ({ data, log }) => [
  Buffer.from(log),
  ...readdirSync(data).map((file) => readFileSync(join(data, file))),
];

/** Every method, an infeasible day, and a fault in each operator's files. */
async function exercise(disclose) {
  const system = await deploy(markedCase(), {
    operators: ["--disclose", disclose, "--admm", "--log-level", "debug"],
    orchestrator: ["--log-level", "debug"],
  });
  onTestFinished(system.close);
  const replies = [];
  for (const method of ["co", "do", "shared", "admm", "admm-async"]) {
    replies.push(
      await system.run({ method, days: method.startsWith("admm") ? 1 : 6, gasVariant: "congested" }),
    );
  }
  replies.push(await system.run({ gasVariant: "narrow", days: 6 }));
  expect(replies.map(({ state }) => state)).toEqual(Array(6).fill("done"));
  expect(replies[5].summary.days.map(({ status }) => status)).toContain("gas-infeasible");
  edit(system.halves.eno, "power/units.csv", "ZCOAL,5,other,20", "ZCOAL,5,other,ZPOWERTYPO");
  replies.push(await system.run({}));
  edit(system.halves.gno, "gas/wells.csv", "2000", "ZGASTYPO");
  replies.push(await system.run({}));
  expect(replies.slice(6).map(({ error }) => error.code)).toEqual(["BAD_CASE", "BAD_CASE"]);

  const { taps, gno, eno, orchestrator } = system;
  const seenBy = {
    gno: [...taps.exchange.crossed, ...taps.gno.crossed, ...heldBy(gno)],
    eno: [...taps.exchange.crossed, ...taps.eno.crossed, ...heldBy(eno)],
    orchestrator: [
      ...taps.gno.crossed,
      ...taps.eno.crossed,
      ...heldBy(orchestrator),
      Buffer.from(JSON.stringify(replies)),
    ],
  };
  // Whatever they tell the orchestrator, the operators learn nothing of each other.
  expect(search(taps.exchange.crossed, ["G1", "SubmitConsumption"])).toHaveLength(2);
  expect(search(seenBy.gno, MARKERS.eno)).toEqual([]);
  expect(search(seenBy.eno, MARKERS.gno)).toEqual([]);
  return { system, replies, seenBy };
}

test("at `totals`, no marker leaves its operator", async () => {
  const { system, replies, seenBy } = await exercise("totals");
  expect(search(seenBy.orchestrator, [...MARKERS.gno, ...MARKERS.eno])).toEqual([]);
  expect(replies[0].summary.electricityCost).toBeGreaterThan(0);
  // Each operator's own staff do get the reason.
  expect(JSON.stringify(await system.gno.json("/v1/failures"))).toContain("ZGASTYPO");
  expect(system.eno.log).toContain("ZPOWERTYPO");
});

test("at `full`, the same search finds them in the orchestrator", async () => {
  const { system } = await exercise("full");
  const names = ["ZWELL", "ZHOMES", "ZPIPE", "ZGASTYPO", "ZCOAL", "ZWIND", "ZLINE", "ZPOWERTYPO"];
  const inResults = [...names, 900.123457, 64.123457, 0.5123457];
  expect(search(heldBy(system.orchestrator), inResults)).toEqual(inResults);
  expect(search([...system.taps.gno.crossed, ...system.taps.eno.crossed], inResults)).toEqual(inResults);
});

test("at `none`, the orchestrator gets a status and no figure, and the log shows each operator what it sent", async () => {
  const system = await deploy(shortCase(), { gno: ["--disclose", "none"] });
  onTestFinished(system.close);
  const { id, summary } = await system.run({});
  expect(summary.days[0].status).toBe("ok");
  expect(summary.electricityCost).toBeGreaterThan(0);
  for (const key of ["gasCost", "gasIncome", "systemCost"]) expect(summary).not.toHaveProperty(key);

  const log = async (...flags) => {
    const { stdout } = await gridpipe(["disclosures", "--run", id, "--json", ...flags]);
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line));
  };
  const sent = await log(...system.gno.serverFlags);
  const toEno = sent.filter(({ peer }) => peer === "eno");
  expect(toEno.map(({ method }) => method.split("/")[2])).toEqual([
    "CompareContract",
    "GetLimits",
    "SubmitConsumption",
  ]);
  const received = (await log("--data", system.eno.data, "--received")).filter(
    ({ peer, direction }) => peer === "gno" && direction === "received",
  );
  expect(received.map(({ message }) => message)).toEqual(toEno.map(({ message }) => message));
  const limits = toEno[1].message.offer.limits.flatMap(({ gas }) => gas);
  expect(search(system.taps.exchange.crossed, limits)).toEqual(limits);
  expect((await gridpipe(["disclosures", ...system.gno.serverFlags])).stdout).toMatch(
    /to eno: GetLimits +1 /,
  );
});

test("the exchange messages have these fields and no others", () => {
  const definitions = loadSync(join(packageRoot, "proto/gridpipe/exchange/v1/exchange.proto"));
  const fields = Object.values(definitions).flatMap(({ type }) =>
    (type?.field ?? []).map(
      (field) => `${type.name}.${field.name} ${field.typeName || field.type.slice(5).toLowerCase()}`,
    ),
  );
  expect(fields.sort()).toEqual([
    "CompareContractRequest.digest fixed32",
    "CompareContractRequest.run string",
    "CompareContractResponse.digest fixed32",
    "GetLimitsRequest.day uint32",
    "GetLimitsRequest.readsSpanning bool",
    "GetLimitsRequest.run string",
    "GetLimitsResponse.offer Offer",
    "NominateRequest.day uint32",
    "NominateRequest.nomination UnitGas",
    "NominateRequest.run string",
    "NominateResponse.offer Offer",
    "Offer.limits UnitGas",
    "Offer.shared SharedLimit",
    "Offer.spanning SpanningLimits",
    "SharedLimit.bound double",
    "SharedLimit.period uint32",
    "SharedLimit.weights double",
    "SpanningLimit.bound double",
    "SpanningLimit.periods uint32",
    "SpanningLimit.units uint32",
    "SpanningLimit.weights double",
    "SpanningLimits.limits SpanningLimit",
    "SubmitConsumptionRequest.consumption UnitGas",
    "SubmitConsumptionRequest.day uint32",
    "SubmitConsumptionRequest.readsSpanning bool",
    "SubmitConsumptionRequest.round uint32",
    "SubmitConsumptionRequest.run string",
    "SubmitConsumptionResponse.offer Offer",
    "UnitGas.gas double",
    "UnitGas.unit string",
  ]);
});
