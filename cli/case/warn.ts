import { printable } from "../../toolkit/text/table.js";

export function warn(warnings: string[]): void {
  for (const warning of warnings) console.error(printable(warning));
}
