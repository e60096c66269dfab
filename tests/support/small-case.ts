import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { scratch } from "./folders.js";

/** Writes a case from the text of its files, by relative path. */
export function caseOf(files: Record<string, string>): string {
  const folder = scratch();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), `${text.trim().replace(/^ +/gm, "")}\n`);
  }
  return folder;
}

const UNITS =
  "id,bus,fuel,p_min,p_max,a,b,c,ramp_up,ramp_down,min_up,min_down,startup_cost,initial_hours,initial_output";

/**
 * Two hours at one bus, with 50 MW of load. The first has 150 MW of wind and the second none. The gas unit burns
 * 1 t a MWh at $20. The electrolyser makes 0.5 t a MWh at $10, behind a pipe that carries 30 t/h.
 */
export const WINDY = {
  "contract.yaml": `format: 1
    name: windy
    periodsPerDay: 2
    gasUnit: t
    units: [{ id: G, maxGas: 100, price: 20 }]
    injections: [{ id: E, maxGas: 45, price: 10 }]`,
  "gas/settings.yaml": "format: 1\npressureUnit: bar",
  "gas/nodes.csv": "id,pressure_min,pressure_max\ntown,30,70\ncoast,30,70",
  "gas/pipes.csv": "id,from,to,weymouth,flow_max\nP,coast,town,10,30",
  "gas/wells.csv": "id,node,min,max,cost\nS,town,0,500,15",
  "gas/loads.csv": "id,node,demand,profile,price\nhomes,town,100,,25",
  "gas/offtakes.csv": "id,node,credit_rank\nG,town,",
  "gas/injections.csv": "id,node\nE,coast",
  "power/settings.yaml": "format: 1\nsheddingCost: 1000",
  "power/buses.csv": "id\na",
  "power/units.csv": `${UNITS}\nG,a,gas,0,100,0,1,0,,,,,,24,`,
  "power/renewables.csv": "id,bus,capacity,profile\nW,a,150,wind",
  "power/loads.csv": "id,bus,demand,profile\nD,a,50,",
  "power/profiles.csv": "period,wind\n1,1\n2,0",
  "power/electrolysers.csv": "id,bus,p_max,gas_per_mwh\nE,a,100,0.5",
};

/**
 * Days of two hours, with 50 MW of load in the first and none in the second. A slow gas unit must rest for three
 * hours after a stop. On day 2, `glut` forces more gas than any load needs, and `short` asks for more reserve than
 * there is.
 */
export const SLOW_UNIT = {
  "contract.yaml": `format: 1
    name: slow-unit
    periodsPerDay: 2
    gasUnit: t
    units: [{ id: slow, maxGas: 200, price: 10 }]`,
  "gas/settings.yaml": `format: 1
    pressureUnit: bar
    variants: { glut: { profiles: { "3": { homes: 0 }, "4": { homes: 0 } } } }`,
  "gas/nodes.csv": "id,pressure_min,pressure_max\ntown,30,70",
  "gas/wells.csv": "id,node,min,max,cost\nS,town,100,500,5",
  "gas/loads.csv": "id,node,demand,profile,price\nhomes,town,100,homes,25",
  "gas/offtakes.csv": "id,node,credit_rank\nslow,town,",
  "gas/profiles.csv": "period,homes\n1,1\n2,1\n3,1\n4,1",
  "power/settings.yaml": `format: 1
    sheddingCost: 1000
    variants: { short: { profiles: { "3": { reserve: 1 } } } }`,
  "power/buses.csv": "id\na",
  "power/units.csv": `${UNITS},startup_limit,shutdown_limit
    slow,a,gas,0,100,10,1,0,,,,3,,24,,100,100
    dear,a,other,0,100,0,50,0,,,,,,24,,100,100`,
  "power/loads.csv": "id,bus,demand,profile\nD,a,50,load",
  "power/reserves.csv": "id,requirement,profile\nR,900,reserve",
  "power/profiles.csv": "period,load,reserve\n1,1,0\n2,0,0\n3,1,0\n4,0,0",
};
