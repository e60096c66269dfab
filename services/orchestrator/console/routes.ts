import type { Api } from "../../../lib/http/api.js";
import { readAsset, TEMPLATE } from "../../../lib/report/assets.js";

const FOLDER = "services/orchestrator/console";

const FILES = [
  ["/", `${FOLDER}/index.html`, "text/html"],
  ["/console/console.js", `${FOLDER}/console.js`, "text/javascript"],
  ["/console/console.css", `${FOLDER}/console.css`, "text/css"],
  ["/console/template", TEMPLATE, "text/plain"],
];

const HEADERS = {
  "content-security-policy": [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join("; "),
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cache-control": "no-cache",
};

/** The console's own files. They hold no data, so they need no token. */
export function addConsoleRoutes(api: Api): void {
  for (const [route, file, type] of FILES) {
    api.get(route, { schema: { hide: true } }, (_, reply) => {
      const text = readAsset(file);
      return reply.headers(HEADERS).type(`${type}; charset=utf-8`).send(text);
    });
  }
}
