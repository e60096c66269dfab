import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { InputError } from "../../lib/errors.js";
import { SUMMARY_FILE } from "../../lib/results/files.js";
import { labelsSchema } from "../../lib/run/labels.js";
import { DAY_STATUSES, RESULT_FORMAT, type Summary, TOTALS } from "../../lib/run/result.js";
import { METHODS, runSettingsSchema } from "../../lib/run/settings.js";

export const RESTORE = "Restore the file, or run the case again.";

const disclosed = z.number().optional();

const figures = {
  ...Object.fromEntries(TOTALS.map((key) => [key, disclosed])),
  systemCost: disclosed,
  exchanges: z.number(),
  bytesExchanged: z.number(),
};

/** Not `z.record`, which would drop a unit whose id is `__proto__`. */
const ranks = z.custom<Record<string, number>>(
  (value) => typeof value === "object" && value !== null && Object.values(value).every(Number.isFinite),
  "Invalid input: expected a number for each unit",
);

const iteration = z.looseObject({
  iteration: z.int(),
  primalResidual: z.number(),
  dualResidual: z.number(),
  stepSize: z.number(),
});

const day = z.looseObject({
  day: z.int().min(1),
  date: z.iso.date().optional(),
  start: z.iso.datetime({ offset: true }).optional(),
  status: z.enum(DAY_STATUSES),
  ...figures,
  gap: disclosed,
  creditRanks: ranks.optional(),
  notes: z.array(z.string()),
  iterations: z.array(iteration).optional(),
});

const summarySchema = z.looseObject({
  format: z.literal(RESULT_FORMAT),
  case: z.string(),
  gasUnit: z.string(),
  ...labelsSchema.shape,
  method: z.enum(METHODS),
  settings: runSettingsSchema,
  range: z.object({ from: z.int().min(1), to: z.int().min(1) }).optional(),
  ...figures,
  days: z.array(day),
});

export function readSummary(folder: string): Summary {
  const file = join(folder, SUMMARY_FILE);
  const parsed = summarySchema.safeParse(readJson(file));
  if (parsed.success) return parsed.data;
  throw new InputError(
    parsed.error.issues.slice(0, 20).map(({ path, message }) => ({
      file,
      column: path.join(".") || undefined,
      cause: `${message}.`,
      fix: RESTORE,
    })),
  );
}

function readJson(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  } catch (error) {
    throw new InputError([
      error instanceof SyntaxError
        ? { file, cause: `This is not JSON: ${error.message}.`, fix: RESTORE }
        : { file, cause: "The file is missing or cannot be read.", fix: "Name a folder that --out wrote." },
    ]);
  }
}
