import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { Offer } from "../../lib/generated/gridpipe/exchange/v1/exchange.js";
import { decodeOffer, encodeOffer, encodePlan } from "../../lib/messages/gas.js";
import { runSettingsSchema } from "../../lib/run/settings.js";
import { exchangeHandlers } from "../../services/gno/server/exchange.js";
import { openWithLimits } from "../../services/gno/server/rounds.js";
import { runBook } from "../support/in-process.js";

const units = ["A", "B"].map((id) => ({ id, maxGas: 10, price: 1 }));
const contract = { name: "test", periodsPerDay: 2, gasUnit: "t", units };
const terms = [
  { t: 0, unit: 0, weight: 1 },
  { t: 1, unit: 1, weight: 0.5 },
];
const offer = { limits: units.map(() => [9, 9]), shared: [], spanning: [{ terms, bound: 7 }] };

test("a limit that spans periods crosses whole, in whatever order the units come", () => {
  const message = Offer.decode(Offer.encode(encodeOffer(contract, offer)).finish());
  expect(decodeOffer(contract, message)).toEqual(offer);
  message.limits.reverse();
  message.spanning.limits[0].units.reverse();
  expect(decodeOffer(contract, message)).toEqual(offer);
  expect(decodeOffer(contract, { ...message, spanning: { limits: [] } })).not.toHaveProperty("spanning");
});

test.each([
  { periods: [1] },
  { periods: [0, 1] },
  { periods: [1, 3] },
  { units: [0, 2] },
  { periods: [1, 1], units: [0, 0] },
  { weights: [1, NaN] },
  { bound: Infinity },
])("one with %o is refused", (fault) => {
  const message = encodeOffer(contract, offer);
  Object.assign(message.spanning.limits[0], fault);
  expect(() => decodeOffer(contract, message)).toThrow(expect.objectContaining({ code: "INVALID_MESSAGE" }));
});

test.each([
  [true, false, true],
  [undefined, false, undefined],
  [true, true, undefined],
])(
  "the GNO sends them only to an ENO that reads them (%s), and unless it omits them (%s)",
  async (readsSpanning, omit, sent) => {
    const runs = runBook(
      "gno",
      () => ({ contract, nodes: [], pipes: [] }),
      () => ({ ranks: [0.5, 0.5] }),
    );
    const revised = [];
    const jobs = {
      offerSharedLimits: async () => ({ offer, memory: {} }),
      reviseSharedLimits: async (day) => {
        revised.push(day.spanningLimits);
        return { offer, memory: {} };
      },
      dispatchGas: async () => ({ feasible: revised.length > 0, totals: {}, notes: [], tables: {} }),
    };
    const request = { run: randomUUID(), day: 1, readsSpanning };
    await runs.open(request.run, runSettingsSchema.parse({ method: "shared" }));
    await runs.beginDay(request.run, 1, (book) => openWithLimits(book, jobs));

    const gno = exchangeHandlers(runs, () => jobs, undefined, omit);
    const submit = (round) =>
      gno.submitConsumption({ ...request, round, consumption: encodePlan(contract, offer.limits) }, {});
    for (const reply of [await gno.getLimits(request, {}), await submit(1)]) {
      expect(decodeOffer(contract, reply.offer).spanning).toEqual(sent && offer.spanning);
    }
    expect(revised).toEqual([sent ? undefined : false]);
    await submit(2);
    expect(runs.report(request.run, 1).tables["gas/shared_limits"]).toEqual(
      sent && [
        { period: 1, id: "A", number: 1, weight: 1, bound: 7 },
        { period: 2, id: "B", number: 1, weight: 0.5, bound: 7 },
      ],
    );
  },
);
