import { onTestFinished, test } from "vitest";
import { deploy } from "../support/deployment.js";
import { AUTUMN, playLiveWeek } from "../support/live-week.js";
import { caseOf } from "../support/small-case.js";

test("a live week across the autumn clock change verifies on both sides", async () => {
  const system = await deploy(caseOf(AUTUMN), { gno: ["--require-approval"] });
  onTestFinished(system.close);
  const crash = async (role) => {
    await system[role].stop("SIGKILL");
    await system[role].start();
  };
  await playLiveWeek({ ...system, crash });
});
