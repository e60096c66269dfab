import { existsSync, readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import * as z from "zod";
import type { Side } from "../../lib/case/types.js";
import { InputError } from "../../lib/errors.js";
import {
  decodeFiles,
  encodeFiles,
  type InputFiles,
  MAX_UPLOAD_BYTES,
  readInputFiles,
} from "../../lib/inputs/files.js";
import type { DayRecord, InputsStatus } from "../../lib/live/types.js";
import { total } from "../../lib/numbers.js";
import type { DayRange } from "../../lib/results/by-day.js";
import { SIDES } from "../../lib/results/tables.js";
import { type CaseWriter, writeDayCase } from "../results/day-cases.js";
import { type Patience, ridingOut } from "./patience.js";
import { Refused, type Server } from "./server.js";

const solvedFromSchema = z.object({ side: z.enum(SIDES), files: z.record(z.string(), z.string()) });

/** What writes the files that an operator solved `days` from. The orchestrator has none, nor has version 0.1.0. */
export async function storedInputs(
  server: Server,
  id: string,
  days: number[],
  { to, version }: DayRange,
  patience: Patience = {},
): Promise<CaseWriter | undefined> {
  const get = <T>(route: string) =>
    ridingOut(() => server.get<T>(`v1/runs/${encodeURIComponent(id)}/${route}`, patience.signal), patience);
  const listed = await get<{ days: DayRecord[] }>("days").catch((error) => {
    if (!(error instanceof Refused && error.status === 404)) throw error;
  });
  const isEarlier = (day: number) => version !== undefined && day === to;
  const hashes = days.map((day) => {
    const record = listed?.days[day - 1];
    return (isEarlier(day) ? record?.earlier.find((each) => each.version === version) : record)?.inputs;
  });
  if (hashes.includes(undefined)) return undefined;
  return async (copy) => {
    for (const [d, day] of days.entries()) {
      if (hashes[d] === hashes[d - 1]) continue;
      const route = `days/${day}/inputs${isEarlier(day) ? `?version=${version}` : ""}`;
      const { side, files } = solvedFromSchema.parse(await get(route));
      writeDayCase(copy, decodeFiles(files, side), d === 0 ? undefined : day);
    }
  };
}

/** Hands files to an operator. A case folder stands for its contract and that operator's half. */
export async function uploadInputs(server: Server, id: string, paths: string[]): Promise<InputsStatus> {
  const route = `v1/runs/${encodeURIComponent(id)}/inputs`;
  const { side } = await server.get<InputsStatus>(route);
  const files: InputFiles = new Map(paths.flatMap((path) => [...filesAt(path, side)]));
  if (total([...files.values()].map(({ length }) => length)) > MAX_UPLOAD_BYTES) throw tooLarge();
  return server.post(route, { files: encodeFiles(files) });
}

function tooLarge(): InputError {
  return new InputError(
    `An upload may hold ${MAX_UPLOAD_BYTES / 2 ** 20} MiB. Send only the files that changed.`,
  );
}

function filesAt(path: string, side: Side): InputFiles {
  if (!existsSync(path)) throw new InputError(`There is no file ${path}. Name a table, or a case folder.`);
  const stats = statSync(path);
  if (stats.isDirectory()) {
    const files = readInputFiles(path, side);
    if (files.size > 0) return files;
    throw new InputError(
      `${path} holds no contract.yaml or ${side}/. Name a case folder, or the files themselves.`,
    );
  }
  if (stats.size > MAX_UPLOAD_BYTES) throw tooLarge();
  const name = basename(path);
  return new Map([[name === "contract.yaml" ? name : `${side}/${name}`, readFileSync(path)]]);
}
