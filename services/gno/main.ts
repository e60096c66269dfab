import { runProgram } from "../../lib/service/program.js";
import { gnoCommand } from "./command.js";

await runProgram(gnoCommand());
