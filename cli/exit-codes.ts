export { ExitCode } from "../lib/service/program.js";
