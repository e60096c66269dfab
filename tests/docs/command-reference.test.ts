import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, test } from "vitest";
import { packageRoot } from "../../lib/package.js";
import { readPage } from "../support/code-blocks.js";

const PAGE = "docs/commands.md";
const MARK = "<!-- `npm run docs:commands` writes the rest of this page from cli/commands. -->\n";

const cell = (text: string) => text.replaceAll("|", "\\|");
const sentence = (text: string) => text[0].toUpperCase() + text.slice(1).replace(/\.?$/, ".");

/** What `--help` prints below the flags. */
function notesOf(command: Command) {
  let printed = "";
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return printed.slice(command.helpInformation().length).trim();
}

function sectionOf(command: Command) {
  const help = command.createHelp();
  const rows = [
    ...command.registeredArguments.map((item) => [help.argumentTerm(item), help.argumentDescription(item)]),
    ...command.options.map((item) => [
      item.flags,
      help.optionDescription(item) + (item.mandatory ? " (required)" : ""),
    ]),
  ].map(([term, meaning]) => `| \`${cell(term)}\` | ${cell(meaning)} |`);
  const notes = notesOf(command);
  return [
    `## gridpipe ${command.name()}`,
    sentence(command.description()),
    `Usage: \`${help.commandUsage(command)}\``,
    rows.length > 0 && ["| Argument or flag | Meaning |", "|---|---|", ...rows].join("\n"),
    notes && `\`\`\`text\n${notes}\n\`\`\``,
  ].filter(Boolean);
}

test("the command reference says what the commands do: if not, run `npm run docs:commands`", async () => {
  const program = new Command("gridpipe");
  for (const file of readdirSync(join(packageRoot, "cli/commands")).sort()) {
    (await import(join(packageRoot, "cli/commands", file))).register(program);
  }
  const index = program.commands.map((command) => {
    const link = `[\`${command.name()}\`](#gridpipe-${command.name()})`;
    return `| ${link} | ${sentence(command.summary() || command.description())} |`;
  });
  const [written] = readPage(PAGE).split(MARK);
  const blocks = [
    written + MARK.trimEnd(),
    "## All commands",
    ["| Command | What it does |", "|---|---|", ...index].join("\n"),
    ...program.commands.flatMap(sectionOf),
  ];
  await expect(`${blocks.join("\n\n")}\n`).toMatchFileSnapshot(join(packageRoot, PAGE));
});
