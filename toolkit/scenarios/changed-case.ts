import type { RunSettings } from "../../lib/run/settings.js";
import { checkCase } from "../case/check.js";
import { type CaseText, readCaseText } from "./case-text.js";
import { applyChanges } from "./change.js";
import type { Changes } from "./input.js";

/** A case folder, and the sets of changes that a program has made to it in memory, in order. */
export interface CaseSource {
  readonly folder: string;
  readonly changes?: readonly Changes[];
}

/** Checks the folder, and applies the run's variants and then the changes. */
export function readChangedCase({ folder, changes = [] }: CaseSource, settings: RunSettings): CaseText {
  const { gasVariant, powerVariant } = settings;
  checkCase(folder, { gasVariant, powerVariant });
  return changes.reduce((text, each) => applyChanges(text, each, settings), readCaseText(folder, settings));
}
