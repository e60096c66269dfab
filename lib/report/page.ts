import type { ReportData } from "./data.js";

/** The whole of `report.html`. No `<` is left in the data, so no id can close its script element. */
export function fillTemplate(template: string, data: ReportData): string {
  return template.replace('"REPORT_DATA"', () => JSON.stringify(data).replaceAll("<", "\\u003c"));
}
