import { expect, test } from "vitest";
import { range } from "../../lib/numbers.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { readGasCase } from "../../services/gno/case/read.js";
import { dispatchGas } from "../../services/gno/model/dispatch.js";
import { offerSharedLimits, reviseSharedLimits } from "../../services/gno/model/shared-limits.js";
import { sideBySide } from "../../services/gno/server/side-by-side.js";
import { writeGeneratedCase } from "../../toolkit/generate/generate.js";
import { scratch } from "../support/folders.js";

/** Five unlike periods of a network that is large enough for two jobs. */
function largeDay() {
  const folder = scratch();
  writeGeneratedCase(folder, { buses: 40, gasNodes: 60 });
  const gas = readGasCase(folder);
  gas.contract.periodsPerDay = 5;
  for (const load of gas.loads) load.profile = [1, 0.6, 0.9, 1.05, 0.3];
  const settings = runSettingsSchema.parse({ method: "shared" });
  return { gas, day: 1, ranks: gas.offtakes.map(() => 0.5), settings };
}

test("two jobs put each period's limits and refusals in its place, and the last offer can be delivered", async () => {
  const day = largeDay();
  const parities = [];
  const { offer, memory } = await sideBySide(day, async (part) => {
    parities.push(part.parity);
    return offerSharedLimits(part);
  });
  expect(parities).toEqual([0, 1]);
  const whole = offerSharedLimits(day).offer;
  const periodsOf = ({ shared }) => [...new Set(shared.map(({ t }) => t))];
  expect(offer.limits).toEqual(whole.limits.map((row) => row.map((gas) => expect.closeTo(gas, 2))));
  expect(periodsOf(offer)).toEqual(periodsOf(whole));
  expect(periodsOf(offer)).toContain(3);

  const asked = offer.limits.map((row) => row.map((gas, t) => (t === 3 ? gas : 0)));
  const last = await sideBySide(day, async (part) => reviseSharedLimits(part, offer, asked, memory, true));
  expect(last.memory.refused.map(({ length }) => length)).toEqual(range(5).map((t) => Number(t === 3)));
  expect(dispatchGas(day, last.offer.limits, last.offer.limits).feasible).toBe(true);
});

test("a day of one period is one job", async () => {
  const day = largeDay();
  day.gas.contract.periodsPerDay = 1;
  const { offer } = await sideBySide(day, async (part) => offerSharedLimits(part));
  expect(offer).toEqual(offerSharedLimits(day).offer);
});
