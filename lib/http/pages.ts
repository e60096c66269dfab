import { readAsset, TEMPLATE } from "../report/assets.js";
import type { Api } from "./api.js";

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

/** A service's page, from the `folder` that build/web.mjs wrote. Its files hold no data, so they need no token. */
export function addPageRoutes(api: Api, folder: string, fill = (page: string) => page): void {
  for (const [route, file, type] of [
    ["/", `${folder}/index.html`, "text/html"],
    ["/console/console.js", `${folder}/console.js`, "text/javascript"],
    ["/console/console.css", `${folder}/console.css`, "text/css"],
    ["/console/template", TEMPLATE, "text/plain"],
  ]) {
    api.get(route, { schema: { hide: true } }, (_, reply) => {
      const text = route === "/" ? fill(readAsset(file)) : readAsset(file);
      return reply.headers(HEADERS).type(`${type}; charset=utf-8`).send(text);
    });
  }
}
