import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { deploy } from "../support/deployment.js";
import { caseOf } from "../support/small-case.js";
import { TOWN, WITH_LINEPACK } from "./support.js";

test("a GNO that is killed on day 2, with other loads in the same bands, sends the same messages", async () => {
  const system = await deploy(caseOf({ ...TOWN, ...WITH_LINEPACK }));
  onTestFinished(system.close);
  const run = async () => {
    const { id, state } = await system.run({ method: "shared", days: 3 });
    expect(state).toBe("done");
    const { entries } = await system.gno.json(`/v1/disclosures?run=${id}&limit=1000`);
    const toEno = entries.filter(({ peer, direction }) => peer === "eno" && direction === "sent");
    // A message that is sent again after the fault counts once.
    const sent = new Set(toEno.map(({ day, method, message }) => JSON.stringify([day, method, message])));
    const { summary } = await system.orchestrator.json(`/v1/runs/${id}/result`);
    return { sent: [...sent], gasCost: summary.gasCost };
  };
  const undisturbed = await run();

  writeFileSync(join(system.halves.gno, "gas/profiles.csv"), "period,homes\n1,1.05\n2,0.99\n");
  let [replies, restarted] = [0, undefined];
  system.taps.exchange.onCall = (method, moment) => {
    if (method !== "GetLimits" || moment !== "reply" || ++replies !== 2) return;
    restarted = system.gno.stop().then(() => system.gno.start());
    system.taps.exchange.cut();
  };
  const disturbed = await run();
  await restarted;

  expect(replies).toBeGreaterThan(3);
  expect(undisturbed.sent.length).toBeGreaterThanOrEqual(6);
  expect(disturbed.sent).toEqual(undisturbed.sent);
  expect(disturbed.gasCost).toBeGreaterThan(undisturbed.gasCost);
});
