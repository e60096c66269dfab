import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { name, nonNegative, orElse } from "../tables/fields.js";
import { compareIds, quote } from "../tables/names.js";
import type { Problems } from "../tables/problems.js";
import type { Calendar } from "../time/period.js";
import { CALENDAR_KEYS, readCalendar } from "../time/read-calendar.js";
import { canonical, inIdOrder } from "./canonical.js";
import { readPrices } from "./changes-time.js";
import { formatVersion, Setting } from "./setting.js";
import type { Contract, CouplingUnit, Injection, Side } from "./types.js";

/** A contract beside the keys that it was read from, for messages that point into the file. */
export interface ContractFile {
  file: string;
  contract: Contract;
  keys: Record<keyof Contract, Setting>;
  unitKeys: Map<string, Record<keyof CouplingUnit, Setting>>;
  injectionKeys?: Map<string, Record<keyof Injection, Setting>>;
}

/** A half that carries its own copy of the contract reads that in place of the common one. */
export function contractPath(folder: string, side: Side): string {
  const own = join(folder, side, "contract.yaml");
  return existsSync(own) ? own : join(folder, "contract.yaml");
}

export function readContractFile(file: string, problems: Problems): ContractFile {
  const keys = Setting.open(file, problems).keys(
    "format",
    "name",
    ...CALENDAR_KEYS,
    "currency",
    "gasUnit",
    "units",
    "injections",
  );
  keys.format.read(formatVersion);
  const calendar = readCalendar(keys);
  const units: CouplingUnit[] = [];
  const unitKeys: ContractFile["unitKeys"] = new Map();
  for (const item of keys.units.items()) {
    const unit = item.keys("id", "minGas", "maxGas", "price", "prices");
    const [id, minGas, maxGas, price] = [
      unit.id.read(name),
      unit.minGas.read(orElse(nonNegative, 0)),
      unit.maxGas.read(nonNegative),
      unit.price.read(nonNegative),
    ];
    if (minGas > maxGas)
      unit.minGas.report(
        `minGas (${minGas}) is above maxGas (${maxGas}).`,
        "Write the least gas that the unit burns in an hour while it runs, or raise maxGas.",
      );
    const first = unitKeys.get(id)?.id.place.row;
    if (first !== undefined)
      unit.id.report(`The id ${quote(id)} is already used in row ${first}.`, "Give each unit its own id.");
    else if (id !== "") {
      units.push({
        id,
        ...(minGas === 0 ? {} : { minGas }),
        maxGas,
        price,
        ...readPrices(unit.prices, calendar),
      });
      unitKeys.set(id, unit);
    }
  }
  const { injections, injectionKeys } = readInjections(keys.injections, unitKeys, calendar);
  const currency = keys.currency.read(orElse(name, "$"));
  const contract = {
    name: keys.name.read(name),
    ...calendar,
    ...(currency !== "$" && { currency }),
    gasUnit: keys.gasUnit.read(name),
    units: units.sort((a, b) => compareIds(a.id, b.id)),
    ...(injections.length > 0 && { injections }),
  };
  return { file, contract, keys, unitKeys, injectionKeys };
}

function readInjections(list: Setting, unitKeys: ContractFile["unitKeys"], calendar: Calendar) {
  const injections: Injection[] = [];
  const injectionKeys: ContractFile["injectionKeys"] = new Map();
  for (const item of list.items()) {
    const keys = item.keys("id", "maxGas", "price", "prices");
    const [id, maxGas, price] = [
      keys.id.read(name),
      keys.maxGas.read(nonNegative),
      keys.price.read(nonNegative),
    ];
    const first = (unitKeys.get(id) ?? injectionKeys.get(id))?.id.place.row;
    if (first !== undefined)
      keys.id.report(
        `The id ${quote(id)} is already used in row ${first}.`,
        "Give each unit and each injection its own id.",
      );
    else if (id !== "") {
      injections.push({ id, maxGas, price, ...readPrices(keys.prices, calendar) });
      injectionKeys.set(id, keys);
    }
  }
  return { injections: inIdOrder(injections), injectionKeys };
}

/**
 * SHA-256, in hex, of what the contract says. Its layout and the order of its lists play no part. The terms of
 * format 1 are hashed by position, as released services do. Any other term follows by name where it is stated,
 * so a new one needs no change here.
 */
export function contractDigest({ name, periodsPerDay, gasUnit, units, ...others }: Contract): string {
  const unitTerms = inIdOrder(units).map(({ id, maxGas, price, ...rest }) => [
    ...[id, maxGas, price],
    ...statedTerms(rest),
  ]);
  const terms = [name, periodsPerDay, gasUnit, unitTerms, ...statedTerms(others)];
  return createHash("sha256").update(JSON.stringify(terms)).digest("hex");
}

function statedTerms(terms: object): [string, unknown][] {
  return Object.entries(canonical(terms) as object).map(([key, value]) => [key, inIdOrder(value)]);
}
