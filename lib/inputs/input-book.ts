import type { Contract, Side } from "../case/types.js";
import { InputError } from "../errors.js";
import { Fault } from "../rpc/fault.js";
import type { RunSettings } from "../run/settings.js";
import type { Store } from "../store/store.js";
import { demandCovered } from "../time/coverage.js";
import { CALENDAR_KEYS } from "../time/read-calendar.js";
import { keepFile, keptFile, keptFiles } from "./file-store.js";
import { asFolder, hashOf, type InputFiles, manifestOf, readInputFiles } from "./files.js";

/** Where an operator's files are. */
export interface CaseFolder {
  folder: string;
  side: Side;
  /** A folder that it may write to. Left out, it is the system's. */
  scratch?: string;
}

interface OfRun {
  id: string;
  settings: RunSettings;
}

/** A set of files, and the half that they were read as. */
export interface Inputs<Half> {
  files: InputFiles;
  half: Half;
}

/** The terms by which all days of a run are counted and added up. */
const FIXED_TERMS = [...CALENDAR_KEYS, "gasUnit", "currency"] as const;

/** Enough for a day and the day before it, in two runs. */
const HALVES_KEPT = 4;

/** What each day of a run is solved from. A day takes the case folder's files, with the run's uploads laid over them. */
export class InputBook<Half extends { contract: Contract }> {
  private readonly halves = new Map<string, Half>();

  constructor(
    private readonly store: Store,
    readonly source: CaseFolder,
    private readonly read: (settings: RunSettings, folder: string) => Half,
  ) {}

  /** The files that the next day would take, and which of them were uploaded. */
  files(run: string): { files: InputFiles; uploaded: Set<string> } {
    const files = readInputFiles(this.source.folder, this.source.side);
    const sql = "SELECT path, hash, replaces FROM uploads WHERE run = ?";
    const uploaded = new Set<string>();
    for (const { path, hash, replaces } of this.store.all<Record<string, string>>(sql, run)) {
      // The later of the two counts, so an upload gives way when the folder's file changes.
      if (hashIn(files, path) !== replaces) {
        this.store.run("DELETE FROM uploads WHERE run = ? AND path = ?", run, path);
        continue;
      }
      files.set(path, keptFile(this.store, hash));
      uploaded.add(path);
    }
    return { files, uploaded };
  }

  /** Reads the files that the next day would take. */
  current({ id, settings }: OfRun): Inputs<Half> {
    const { files, uploaded } = this.files(id);
    if (uploaded.size > 0) return { files, half: this.halfOf(settings, manifestOf(files), () => files) };
    const half = this.read(settings, this.source.folder);
    // A file that was saved during the reading may not be the one that was read.
    const steady = manifestOf(this.files(id).files) === manifestOf(files);
    return { files, half: this.halfOf(settings, manifestOf(files), () => files, steady ? half : undefined) };
  }

  /** The current inputs, if `day` can be solved from them. */
  fitFor(run: OfRun, day: number): Inputs<Half> {
    const inputs = this.current(run);
    this.demandSameTerms(run, day, inputs.half);
    const days = { firstDay: day, days: day, lookAhead: run.settings.lookAhead };
    demandCovered(inputs.half, days, `${this.source.side}/profiles.csv`);
    return inputs;
  }

  /** Lays files over the run's inputs. If the whole cannot be read, it throws and keeps none of them. */
  upload(run: OfRun, day: number, uploads: InputFiles): void {
    const files = new Map([...this.files(run.id).files, ...uploads]);
    this.demandSameTerms(
      run,
      day,
      this.halfOf(run.settings, manifestOf(files), () => files),
    );
    const inFolder = readInputFiles(this.source.folder, this.source.side);
    this.store.atomically(() => {
      for (const [path, content] of uploads) {
        const values = [run.id, path, keepFile(this.store, content), hashIn(inFolder, path)];
        this.store.run("INSERT OR REPLACE INTO uploads VALUES (?, ?, ?, ?)", ...values);
      }
    });
  }

  dropUploads(run: string): void {
    this.store.run("DELETE FROM uploads WHERE run = ?", run);
  }

  /** From now on, these days are solved from these files. */
  fix(run: string, days: number[], files: InputFiles): void {
    const manifest = manifestOf(files);
    this.store.atomically(() => {
      for (const content of files.values()) keepFile(this.store, content);
      for (const day of days)
        this.store.run("INSERT OR REPLACE INTO day_inputs VALUES (?, ?, ?)", run, day, manifest);
    });
  }

  /** Lets `day` and any later one take other inputs. */
  release(run: string, day: number): void {
    this.store.run("DELETE FROM day_inputs WHERE run = ? AND day >= ?", run, day);
  }

  manifest(run: string, day: number): string | undefined {
    const sql = "SELECT manifest FROM day_inputs WHERE run = ? AND day = ?";
    return this.store.one<{ manifest: string }>(sql, run, day)?.manifest;
  }

  /** The half that was fixed for a day. Days with the same files get the same object. */
  half({ id, settings }: OfRun, day: number): Half | undefined {
    const manifest = this.manifest(id, day);
    return manifest ? this.halfOf(settings, manifest, () => keptFiles(this.store, manifest)) : undefined;
  }

  private demandSameTerms(run: OfRun, day: number, { contract }: Half): void {
    const before = this.half(run, day - 1)?.contract ?? contract;
    const term = FIXED_TERMS.find((key) => before[key] !== contract[key]);
    if (!term) return;
    const cause = `contract.yaml: ${term} cannot change within a run. Restore it, or start a new run.`;
    throw new Fault("CASE_CHANGED", new InputError(cause));
  }

  private halfOf(settings: RunSettings, manifest: string, files: () => InputFiles, known?: Half): Half {
    const key = JSON.stringify([
      settings.gasVariant,
      settings.powerVariant,
      settings.demandResponse,
      manifest,
    ]);
    const half =
      this.halves.get(key) ??
      known ??
      asFolder(files(), this.source.scratch, (folder) => this.read(settings, folder));
    this.halves.delete(key);
    this.halves.set(key, half);
    for (const oldest of [...this.halves.keys()].slice(0, -HALVES_KEPT)) this.halves.delete(oldest);
    return half;
  }
}

function hashIn(files: InputFiles, path: string): string {
  const content = files.get(path);
  return content ? hashOf(content) : "";
}
