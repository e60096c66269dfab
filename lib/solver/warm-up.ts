/**
 * Solves one tiny LP as it loads. V8 compiles each function of HiGHS on its first call, which takes about a tenth of a
 * second in all, and a solver thread has that time to spare before its first job.
 */
import { sum, times } from "./expression.js";
import { Model } from "./model.js";
import { solve } from "./solver.js";

const model = new Model();
const [x, y] = [model.variable(), model.variable()];
model.atLeast(sum(x, y), 1);
model.atLeast(sum(x, times(3, y)), 2);
model.minimise(sum(x, times(2, y)));
solve(model, { tuning: { presolve: "off" } });
