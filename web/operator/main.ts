import { startPage } from "../console/shell.js";
import { overview } from "./overview.js";
import { runView } from "./run-view.js";

startPage((signal) => {
  const id = location.hash.match(/^#run\/([\da-f-]+)$/)?.[1];
  return id ? runView(id, signal) : overview(signal);
});
