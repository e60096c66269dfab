import { canonical, isStated } from "../../lib/case/canonical.js";
import type { ContractFile } from "../../lib/case/contract.js";
import type { Setting } from "../../lib/case/setting.js";
import { quote } from "../../lib/tables/names.js";
import { CALENDAR_KEYS } from "../../lib/time/read-calendar.js";

const FIX = "Make the two copies agree.";

/** Reports each term on which the two operators' copies of the contract differ. */
export function checkSameContract(one: ContractFile, other: ContractFile): void {
  const { units: _units, injections: _injections, ...keys } = one.keys;
  const calendarUnread = [one, other].some(({ contract }) => Number.isNaN(contract.periodsPerDay));
  const comparable = Object.entries(keys).filter(
    ([term]) => !(calendarUnread && CALENDAR_KEYS.some((key) => key === term)),
  );
  checkSameTerms([Object.fromEntries(comparable), one.contract], [other.keys, other.contract]);
  for (const kind of ["unit", "injection"] as const) {
    checkHasAll(kind, one, other);
    checkHasAll(kind, other, one);
    const counterparts = listed(kind, other);
    for (const [id, terms] of listed(kind, one)) {
      const counterpart = counterparts.get(id);
      if (counterpart) checkSameTerms(terms, counterpart);
    }
  }
}

type Kind = "unit" | "injection";

/** The terms of each unit, or of each injection, by id. */
function listed(kind: Kind, { contract, unitKeys, injectionKeys }: ContractFile): Map<string, Terms> {
  const [items, keys] = kind === "unit" ? [contract.units, unitKeys] : [contract.injections, injectionKeys];
  return new Map(items?.map((item) => [item.id, [keys?.get(item.id) ?? {}, item]]));
}

function checkHasAll(kind: Kind, one: ContractFile, other: ContractFile): void {
  const counterparts = listed(kind, other);
  for (const [id, [keys]] of listed(kind, one)) {
    if (!counterparts.has(id))
      keys.id.report(
        `The contract differs between the two sides: ${other.file} has no ${kind} ${quote(id)}.`,
        FIX,
      );
  }
}

/** Every key that the reader knows, and the values that it made of them. */
type Terms = [keys: Record<string, Setting>, values: object];

function checkSameTerms([keys, values]: Terms, [otherKeys, otherValues]: Terms): void {
  for (const [term, key] of Object.entries(keys)) {
    const both = [values, otherValues].map((each) => Reflect.get(each, term));
    const unread = both.some((each) => each === "" || Number.isNaN(each));
    const [here, there] = both.map(describeTerm);
    const [full, otherFull] = both.map((each) => isStated(each) && JSON.stringify(canonical(each)));
    if (full === otherFull || unread) continue;
    const { file, row } = otherKeys[term].place;
    key.report(
      `The contract differs between the two sides: ${here} here, but ${there} in ${file}, row ${row}.`,
      FIX,
    );
  }
}

function describeTerm(value: unknown): string {
  if (!isStated(value)) return "nothing";
  return typeof value === "string" ? quote(value) : JSON.stringify(value);
}
