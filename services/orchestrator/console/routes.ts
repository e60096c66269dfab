import type { Api } from "../../../lib/http/api.js";
import { addPageRoutes } from "../../../lib/http/pages.js";

export function addConsoleRoutes(api: Api): void {
  addPageRoutes(api, "services/orchestrator/console");
}
