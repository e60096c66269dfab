import { dashboard } from "./dashboard.js";
import { startPage } from "./shell.js";

startPage(dashboard);
