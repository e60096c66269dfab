/** The child process of a local run: one operator, set up over the IPC channel so no key touches the disk. */
import { once } from "node:events";
import { InputError } from "../../lib/errors.js";
import type { EnoConfig } from "../../services/eno/server/build.js";

process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
// Ctrl-C reaches the whole process group. The parent decides what happens next.
process.on("SIGINT", () => {});

const [build, [config]] = await Promise.all([
  process.argv[2] === "gno"
    ? import("../../services/gno/server/build.js").then(({ buildGno }) => buildGno)
    : import("../../services/eno/server/build.js").then(({ buildEno }) => buildEno),
  once(process, "message"),
]);
try {
  const { server, store } = build(config as EnoConfig);
  // The only later message asks it to forget its runs.
  process.on("message", () => {
    store.clear();
    process.send?.("forgotten");
  });
  process.send?.(await server.listen("127.0.0.1:0"));
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  process.send?.(error.message);
}
