import type { ContractFile } from "../../lib/case/contract.js";
import type { Setting } from "../../lib/case/setting.js";
import { quote } from "../../lib/tables/names.js";

const FIX = "Make the two copies agree.";

/** Reports each term on which the two operators' copies of the contract differ. */
export function checkSameContract(one: ContractFile, other: ContractFile): void {
  for (const key of ["name", "periodsPerDay", "gasUnit"] as const) {
    checkSameTerm([one.keys[key], one.contract[key]], [other.keys[key], other.contract[key]]);
  }
  checkHasUnits(one, other);
  checkHasUnits(other, one);
  const counterparts = new Map(other.contract.units.map((unit) => [unit.id, unit]));
  for (const unit of one.contract.units) {
    const [keys, otherKeys, otherUnit] = [
      one.unitKeys.get(unit.id),
      other.unitKeys.get(unit.id),
      counterparts.get(unit.id),
    ];
    if (!keys || !otherKeys || !otherUnit) continue;
    for (const key of ["maxGas", "price"] as const)
      checkSameTerm([keys[key], unit[key]], [otherKeys[key], otherUnit[key]]);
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

type Term = [key: Setting, value: string | number];

function checkSameTerm([key, value]: Term, [{ place }, otherValue]: Term): void {
  const unread = [value, otherValue].some((each) => each === "" || Number.isNaN(each));
  if (value === otherValue || unread) return;
  const [here, there] = [value, otherValue].map((each) => (typeof each === "string" ? quote(each) : each));
  key.report(
    `The contract differs between the two sides: ${here} here, but ${there} in ${place.file}, row ${place.row}.`,
    FIX,
  );
}
