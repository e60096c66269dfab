import { measureExposure } from "../../lib/exposure/measure.js";
import { recordCrossing } from "../../lib/operator/disclosure-log.js";
import { subjectOf } from "../../lib/rpc/link.js";
import { scorePower } from "../../services/eno/exposure/score.js";
import { scoreGas } from "../../services/gno/exposure/score.js";
import { solveInProcess } from "../support/in-process.js";
import { SLOW_UNIT } from "../support/small-case.js";

/**
 * Days of four hours. A pipe of 100 t/h feeds the homes and the unit G, which burns 1 t a MWh at $20. The other unit
 * makes up to 40 MW at $50. The homes' load differs between the two days, and the works' is upstream of the pipe.
 */
export const ONE_PIPE = {
  "contract.yaml": `format: 1
    name: one-pipe
    periodsPerDay: 4
    gasUnit: t
    units: [{ id: G, maxGas: 100, price: 20 }]`,
  "gas/settings.yaml": "format: 1\npressureUnit: bar\nvariants: { open: {}, secret: {} }",
  "gas/nodes.csv": "id,pressure_min,pressure_max\nfield,30,70\ntown,30,70",
  "gas/pipes.csv": "id,from,to,weymouth,flow_max\nP,field,town,10,100",
  "gas/wells.csv": "id,node,min,max,cost\nS,field,0,500,15",
  "gas/loads.csv": "id,node,demand,profile,price\nhomes,town,1,homes,25\nworks,field,1,works,25",
  "gas/offtakes.csv": "id,node,credit_rank\nG,town,",
  "gas/profiles.csv": `period,homes,works
    1,10,9\n2,40,9\n3,30,1\n4,20,1\n5,15,1\n6,42,1\n7,25,9\n8,21,9`,
  "power/settings.yaml": "format: 1\nsheddingCost: 1000",
  "power/buses.csv": "id\na",
  "power/units.csv": `${SLOW_UNIT["power/units.csv"].split("\n")[0]}
    G,a,gas,0,100,0,1,0,,,,,,24,,100,100
    dear,a,other,0,40,0,50,0,,,,,,24,,40,40`,
  "power/loads.csv": "id,bus,demand,profile\nD,a,1,load",
  "power/profiles.csv": "period,load\n1,30\n2,130\n3,90\n4,50",
};

/** Runs in this process, and writes each operator's disclosure log. Gives what measures either, with findings by name. */
export async function exposed(halves, settings) {
  let [run, books] = [undefined, []];
  const tap = (handlers, service, both) => {
    books = both;
    const logging = (name) => async (request, call) => {
      const { path: method } = service[name];
      const [server, client] = method.includes("PowerAdmm") ? [1] : method.includes("Admm") ? [0] : [0, 1];
      const log = (message, atServer, atClient) => {
        const crossing = { method, ...subjectOf(request), bytes: 0, message };
        recordCrossing(books[server].store, {
          ...crossing,
          direction: atServer,
          peer: client ? "eno" : "orchestrator",
        });
        if (client) recordCrossing(books[client].store, { ...crossing, direction: atClient, peer: "gno" });
      };
      ({ run } = subjectOf(request));
      log(request, "received", "sent");
      const reply = await handlers[name](request, call);
      log(reply, "sent", "received");
      return reply;
    };
    return Object.fromEntries(Object.keys(handlers).map((name) => [name, logging(name)]));
  };
  await solveInProcess(halves, settings, undefined, tap);
  return async (role, window = {}) => {
    const [runs, score] = role === "gno" ? [books[0], scoreGas] : [books[1], scorePower];
    const { findings } = await measureExposure({ role, store: runs.store, runs }, score, run, window);
    return Object.fromEntries(findings.map((finding) => [finding.name, finding]));
  };
}
