import { runProgram } from "../../lib/service/program.js";
import { orchestratorCommand } from "./command.js";

await runProgram(orchestratorCommand());
