import { InputError, refuse } from "../../lib/errors.js";
import { calendarOf, givenTerms } from "./calendar.js";
import { readCaseHalf } from "./case-half.js";
import type { Draft, DraftHalf } from "./draft.js";
import { settleBalance, warnOfFixedSupply } from "./gas/balance.js";
import { readGasLib } from "./gaslib/read.js";
import { couple, priced } from "./join/couple.js";
import type { Link } from "./join/link.js";
import { readLinkJson } from "./join/link-json.js";
import { readLinkTable } from "./join/link-table.js";
import { applyProfileTable } from "./join/profiles.js";
import { readMatgas } from "./matgas/read.js";
import { readMatpower } from "./matpower/read.js";
import type { Notes } from "./notes.js";
import type { ImportOptions } from "./options.js";
import { readPglibUc } from "./pglib-uc.js";
import { readPypsa } from "./pypsa/read.js";
import type { Source } from "./sources.js";
import { GAS_UNIT } from "./units.js";

/** The part that each format plays in a case. Each part can be played once. */
const PARTS = {
  MATPOWER: "power half",
  "pglib-uc": "power half",
  PyPSA: "power half",
  matgas: "gas half",
  "GasLib network": "gas half",
  "GasLib scenario": "scenario",
  "GasPowerModels links": "links",
  "link table": "links",
  "profile table": "profiles",
} as const;

/** The formats that a flag applies to. */
const FLAGS: [keyof ImportOptions, string, Source["format"][]][] = [
  ["dc", "--dc", ["MATPOWER"]],
  ["commit", "--commit", ["MATPOWER"]],
  ["emergencyRating", "--emergency-rating", ["MATPOWER"]],
  ["flexibleSupply", "--flexible-supply", ["matgas", "GasLib network"]],
  ["linepack", "--linepack", ["matgas", "GasLib network"]],
  ["gasStorage", "--gas-storage", ["matgas"]],
  ["scenario", "--scenario", ["GasLib scenario"]],
];

/** Reads each source, and joins them into one case. */
export function assemble(sources: Source[], options: ImportOptions, notes: Notes): Draft {
  for (const [key, flag, formats] of FLAGS) {
    if (options[key] !== undefined && !sources.some(({ format }) => formats.includes(format))) {
      throw new InputError(`${flag} applies only to a ${formats.join(" or ")} file. Leave it out.`);
    }
  }
  const parts = byPart(sources, notes);
  const scenario = parts.get("scenario");
  if (scenario && parts.get("gas half")?.format !== "GasLib network") {
    refuse({ file: scenario.file }, "A GasLib scenario needs its network.", "Add the .net file.");
  }
  const [gas, power] = ["gas half", "power half"].map((part) => {
    const source = parts.get(part);
    return source && readHalf(source, scenario, options, notes.about(source.file));
  });
  const main = power ?? gas;
  if (!main)
    throw new InputError("None of the files is a network. Add the gas or power network that they belong to.");

  const linkFile = parts.get("links");
  let units = main.contractUnits;
  if (gas && power) units = couple(gas, power, linkFile ? readLinks(linkFile, gas, power, notes) : [], notes);
  else if (linkFile)
    refuse({ file: linkFile.file }, "Links need both networks.", `Add the ${gas ? "power" : "gas"} network.`);

  const halves = [power, gas].filter((half) => half !== undefined);
  const terms = givenTerms(options, halves, notes);
  if (gas?.periodsPerDay && gas.periodsPerDay !== terms.periodsPerDay) {
    notes.assumed(
      `A day has the power half's ${terms.periodsPerDay} periods. Gas profiles run on, period by period.`,
    );
  }
  const profiles = parts.get("profiles")?.file;
  const calendar = profiles
    ? applyProfileTable(profiles, { gas, power }, terms, notes.about(profiles))
    : calendarOf(terms);
  if (!profiles && !terms.periodsPerDay && !terms.firstDay) {
    const length = calendar.periodMinutes ? `${calendar.periodMinutes} minutes` : "one hour";
    notes.assumed(`A day is ${length} long. A profile table gives it more.`);
  }
  if ((options.linepack || options.gasStorage) && calendar.periodsPerDay === 1) {
    notes.warn("Pipes and stores cannot shift gas within a day of one period. Add a profile table.");
  }
  if (gas) warnOfFixedSupply(gas, notes);

  const gasUnit = gas?.gasUnit ?? power?.gasUnit ?? GAS_UNIT;
  if (options.gasPrice !== undefined && units.every(({ price }) => price !== undefined)) {
    notes.ignored("--gas-price, as no unit lacks a price.");
  }
  const name = options.name ?? [...new Set([power, gas].flatMap((half) => half?.name ?? []))].join("+");
  return {
    name,
    ...calendar,
    currency: power?.currency ?? gas?.currency,
    gasUnit,
    units: priced(units, gasUnit, options.gasPrice, notes),
    gas,
    power,
  };
}

function byPart(sources: Source[], notes: Notes): Map<string, Source> {
  const parts = new Map<string, Source>();
  for (const source of sources) {
    if (source.format === "GasLib station details") {
      notes
        .about(source.file)
        .warn("The whole file is left out: the model has no machine curves or switching rules.");
      continue;
    }
    const part = source.format === "case" ? `${source.side} half` : PARTS[source.format];
    const other = parts.get(part);
    if (other) {
      const hint = [source, other].some(({ format }) => format === "case")
        ? " CASE/gas or CASE/power names one half of a case."
        : "";
      refuse(
        { file: source.file },
        `${other.file} gives the ${part} already.`,
        `Leave one of them out.${hint}`,
      );
    }
    parts.set(part, source);
  }
  return parts;
}

function readHalf(
  source: Source,
  scenario: Source | undefined,
  options: ImportOptions,
  notes: Notes,
): DraftHalf {
  if (source.format === "case") return readCaseHalf(source.folder, source.side, notes);
  if (source.format === "PyPSA") return readPypsa(source.file, options, notes);
  if ("json" in source) return readPglibUc(source.file, source.json, notes);
  for (const name of ("script" in source && source.script.switchedOff) || [])
    notes.ignored('What stands in an "if" block whose variable is 0.', name);
  if (source.format === "MATPOWER") return readMatpower(source.script, source.prefix, options, notes);
  const boundary = scenario && "root" in scenario ? scenario.root : undefined;
  let half: DraftHalf;
  if ("script" in source) half = readMatgas(source.script, source.prefix, options, notes);
  else if ("root" in source) half = readGasLib(source.root, boundary, options, notes);
  else throw new Error(`A ${source.format} is no half.`);
  settleBalance(half, notes);
  return half;
}

function readLinks(source: Source, gas: DraftHalf, power: DraftHalf, notes: Notes): Link[] {
  return "json" in source
    ? readLinkJson(source.file, source.json, gas, power, notes.about(source.file))
    : readLinkTable(source.file, gas, power);
}
