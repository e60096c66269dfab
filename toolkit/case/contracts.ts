import { canonical, isStated } from "../../lib/case/canonical.js";
import type { ContractFile } from "../../lib/case/contract.js";
import type { Setting } from "../../lib/case/setting.js";
import { quote } from "../../lib/tables/names.js";

const FIX = "Make the two copies agree.";

/** Reports each term on which the two operators' copies of the contract differ. */
export function checkSameContract(one: ContractFile, other: ContractFile): void {
  const { units: _, ...keys } = one.keys;
  checkSameTerms([keys, one.contract], [other.keys, other.contract]);
  checkHasUnits(one, other);
  checkHasUnits(other, one);
  const counterparts = new Map(other.contract.units.map((unit) => [unit.id, unit]));
  for (const unit of one.contract.units) {
    const [keys, otherKeys, otherUnit] = [
      one.unitKeys.get(unit.id),
      other.unitKeys.get(unit.id),
      counterparts.get(unit.id),
    ];
    if (keys && otherKeys && otherUnit) checkSameTerms([keys, unit], [otherKeys, otherUnit]);
  }
}

function checkHasUnits(one: ContractFile, other: ContractFile): void {
  for (const [id, keys] of one.unitKeys) {
    if (!other.unitKeys.has(id))
      keys.id.report(
        `The contract differs between the two sides: ${other.file} has no unit ${quote(id)}.`,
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
