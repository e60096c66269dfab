import { listsOf } from "../../../lib/case/component.js";
import { type Expression, minus, sum, times, type Variable } from "../../../lib/solver/expression.js";
import type { Model } from "../../../lib/solver/model.js";
import { addShedLoad } from "../components/buses.js";
import type { Device, DeviceVariables, Sited } from "../components/device.js";
import { DEVICES } from "../components/index.js";
import { addNetworks } from "../components/lines.js";
import { addResponse } from "../components/loads.js";
import { addReserveRequirement } from "../components/reserves.js";
import type { Response } from "./constraints/demand-response.js";
import type { OneWay } from "./constraints/one-way.js";
import type { Forecast } from "./forecast.js";
import { guardAgainst } from "./network/security.js";
import type { Network } from "./network/types.js";
import type { GasTerms, PowerDay } from "./types.js";

export interface SystemOptions extends GasTerms {
  /** Writes the whole network into the model at once, instead of adding line limits on demand. */
  angles?: boolean;
  /** Demand response that is already settled. */
  response?: Response;
  /** Power and reserve from nowhere, with which to find out why a day cannot be solved. */
  relief?: { power: Expression[][]; reserve: Expression[] };
}

/** What the units give, by period. */
export interface Generation {
  supplies: { bus: string; output: Expression[] }[];
  reserve: Expression[];
}

type PlacedDevice = DeviceVariables & { bus: string; to?: string };

/** All of a day but its units. The last index of a table is the period. */
export interface System {
  /** By the name of their list in the case. */
  devices: Record<string, PlacedDevice[]>;
  renewables: Expression[][];
  oneWays: OneWay[];
  /** The MWh by which all stores together end under their final levels. It is held at 0 until a search frees it. */
  finalShortfall?: Variable;
  shed: Expression[][];
  reserveShortfall: Expression[];
  response: Response;
  networks: Network[];
}

/** Eq. 11 and 22-32, with shedding and the reserve requirement. */
export function addSystem(
  model: Model,
  day: PowerDay,
  forecast: Forecast,
  { supplies, reserve }: Generation,
  options: SystemOptions,
): System {
  const { power } = day;
  const { periods, busIndex, busDemand } = forecast;
  const response = addResponse(model, day, forecast, options.response);
  const devices = addDevices(model, day, forecast, options);
  const shed = addShedLoad(model, power, forecast, response);

  const placed = Object.values(devices).flat();
  const injectionsIn = (t: number) => {
    const supply = shed.map((row, bus) => [row[t], options.relief?.power[bus][t] ?? 0]);
    for (const { bus, output } of supplies) supply[busIndex(bus)].push(output[t]);
    for (const { bus, injection, to, delivery } of placed) {
      supply[busIndex(bus)].push(injection[t]);
      if (delivery && to !== undefined) supply[busIndex(to)].push(delivery[t]);
    }
    const scale = sum(1, response.loadChange[t]);
    return supply.map((parts, bus) => minus(sum(parts), times(busDemand[bus][t], scale)));
  };
  const guard = day.settings.n1 ? guardAgainst(power.contingencies) : undefined;
  const networks = addNetworks(model, power, forecast, injectionsIn, options.angles, guard);
  const held = periods.map((t) => sum(reserve[t], options.relief?.reserve[t] ?? 0));
  const reserveShortfall = addReserveRequirement(model, forecast, held, power.reserveShortfallCost);
  const renewables = devices.renewables.map(({ injection }) => injection);
  const oneWays = placed.flatMap(({ oneWay }) => oneWay ?? []);
  const finalShortfall = addFinalShortfall(model, placed);
  return { devices, renewables, oneWays, finalShortfall, shed, reserveShortfall, response, networks };
}

function addFinalShortfall(model: Model, devices: DeviceVariables[]): Variable | undefined {
  const shortfalls = devices.flatMap(({ finalShortfall }) => finalShortfall ?? []);
  if (shortfalls.length === 0) return undefined;
  const all = model.variable({ max: 0 });
  model.equal(all, sum(shortfalls));
  return all;
}

function addDevices(
  model: Model,
  { power, carried }: PowerDay,
  forecast: Forecast,
  gasTerms: GasTerms,
): System["devices"] {
  const devices: System["devices"] = {};
  for (const { key, component, items } of listsOf<Device, Sited>(DEVICES, power)) {
    const frame = {
      model,
      forecast,
      contract: power.contract,
      gasTerms,
      before: new Map(carried?.[component.table]),
    };
    devices[key] = items.map((item, index) => ({
      ...("bus" in item ? { bus: item.bus } : { bus: item.from, to: item.to }),
      ...component.add(frame, item, index),
    }));
    for (const { cost } of devices[key]) if (cost) model.addCost(sum(cost));
  }
  return devices;
}
