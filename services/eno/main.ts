import { runProgram } from "../../lib/service/program.js";
import { enoCommand } from "./command.js";

await runProgram(enoCommand());
