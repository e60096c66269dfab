import type { InputsStatus } from "../../lib/live/types.js";
import { badge, box, button, type Child, el, note, section, table } from "../shared/dom.js";
import { bytes } from "../shared/words.js";
import type { Act } from "./panel.js";

export function inputList(
  { day, side, files, problem, warning }: InputsStatus,
  act: Act,
  check: () => void,
): Child {
  const picker = el("input", { type: "file", multiple: true, accept: ".csv,.yaml" });
  const encode = async (file: File) => [
    file.name === "contract.yaml" ? file.name : `${side}/${file.name}`,
    await base64(file),
  ];
  picker.onchange = async () => {
    const encoded = Promise.all([...(picker.files ?? [])].map(encode));
    await act(
      "inputs",
      encoded.then((entries) => ({ files: Object.fromEntries(entries) })),
    );
    picker.value = "";
  };
  const list = table(files, [
    ["File", ({ path }) => path],
    ["Size", (file) => bytes(file.bytes)],
    ["From", ({ source }) => (source === "upload" ? "an upload" : "the case folder")],
    [`Since day ${day - 1}`, ({ changed }) => changed && badge("changed", "busy")],
  ]);
  return section(
    `Inputs for day ${day}`,
    problem ? el("p", { className: "notice" }, problem) : note(`Day ${day} can be solved from these files.`),
    warning && el("p", { className: "notice" }, warning),
    day > 1 && !files.some(({ changed }) => changed) && note(`No file has changed since day ${day - 1}.`),
    box("left", list),
    box(
      "buttons",
      el("label", { className: "choice" }, "Hand in files", picker),
      button("Check again", check),
      files.some(({ source }) => source === "upload") && button("Drop uploads", () => act("inputs/reset")),
    ),
  );
}

function base64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read.`));
    reader.readAsDataURL(file);
  });
}
