import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { Half, type HalfFormat } from "../../lib/case/half.js";
import type { Side } from "../../lib/case/types.js";
import { nearest } from "../../lib/tables/names.js";
import { Problems } from "../../lib/tables/problems.js";
import { checkHasDemandResponse } from "../../services/eno/case/demand-response.js";
import { POWER_HALF } from "../../services/eno/case/read.js";
import type { PowerCase } from "../../services/eno/case/types.js";
import { GAS_HALF } from "../../services/gno/case/read.js";
import type { GasCase } from "../../services/gno/case/types.js";
import { checkSameContract } from "./contracts.js";
import { checkRun } from "./warnings.js";

export interface Variants {
  gasVariant?: string;
  powerVariant?: string;
}

export interface CheckedHalf<Case> {
  data: Case;
  variants: string[];
  notes: string[];
}

export interface CheckedCase {
  gas?: CheckedHalf<GasCase>;
  power?: CheckedHalf<PowerCase>;
}

/** Checks what a run needs: both halves, with the chosen variants. Throws every problem at once, and returns warnings. */
export function checkCase(
  folder: string,
  choices: Variants & { demandResponse?: boolean; days?: number; lookAhead?: number } = {},
): string[] {
  const { gas, power } = checkHalves(folder, choices, false);
  if (power && choices.demandResponse) checkHasDemandResponse(folder, power.data);
  return choices.days === undefined ? [] : checkRun(folder, { gas: gas?.data, power: power?.data }, choices);
}

/** Checks the halves that the case has, each as written and with every one of its variants. */
export function checkEverything(folder: string, variants: Variants = {}): CheckedCase {
  return checkHalves(folder, variants, true);
}

function checkHalves(
  folder: string,
  { gasVariant, powerVariant }: Variants,
  everything: boolean,
): CheckedCase {
  const problems = new Problems();
  const oneSided = existsSync(join(folder, "gas")) !== existsSync(join(folder, "power"));

  function check<Case, Key extends string>(format: HalfFormat<Case, Key>, chosen: string | undefined) {
    if (everything && oneSided && chosen === undefined && !existsSync(join(folder, format.side))) {
      checkNotMisnamed(folder, format.side, problems);
      return undefined;
    }
    return problems.attempt(() => {
      const half = new Half(format, folder, problems);
      const variants = [...half.variants.keys()];
      const build = (variant: string | undefined) => {
        half.choose(variant);
        return format.build(half);
      };
      const data = build(chosen);
      for (const variant of everything ? [undefined, ...variants] : [])
        if (variant !== chosen) build(variant);
      return { data, variants, notes: half.notes, contractFile: half.contractFile };
    });
  }

  const [gas, power] = [check(GAS_HALF, gasVariant), check(POWER_HALF, powerVariant)];
  if (gas?.contractFile && power?.contractFile) checkSameContract(gas.contractFile, power.contractFile);
  problems.throwIfAny();
  return { gas, power };
}

/** A case may have one half, but a folder called `Power` is no sign of that. */
function checkNotMisnamed(folder: string, side: Side, problems: Problems): void {
  for (const name of readdirSync(folder).filter((each) => !each.includes(".") && nearest(each, [side]))) {
    problems.add(
      { file: join(folder, name) },
      "A case has no folder of this name.",
      `Did you mean "${side}"?`,
    );
  }
}
