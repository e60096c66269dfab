import { type Field, number } from "../tables/fields.js";
import { quote } from "../tables/names.js";
import { instantAfter, isDated } from "../time/days.js";
import { type Calendar, periodLengthOf } from "../time/period.js";
import { instant, stampReadings } from "../time/stamp.js";
import type { Priced } from "./changes.js";
import type { Setting } from "./setting.js";

/**
 * When a change or a price starts or ends, read as the periods since the start of day 1. A dated case writes a time,
 * which may fall inside a period. An undated one writes a period's number, counting from 1 through all days.
 */
export function timeInRun(calendar: Calendar): Field<number> {
  return {
    read(text, complain, mark) {
      if (Number.isNaN(calendar.periodsPerDay)) return NaN;
      if (isDated(calendar)) {
        const time = instant(calendar).read(text, complain, mark);
        return (time - instantAfter(calendar, 0)) / periodLengthOf(calendar);
      }
      if (/^[\d.,]*$/.test(text) || stampReadings(text).length === 0)
        return number({ min: 1, whole: true }).read(text, complain, mark) - 1;
      complain(
        `${quote(text)} is a date, but the case has no dates.`,
        "Add firstDay to contract.yaml, or write a period's number, counting from 1 through all days.",
      );
      return NaN;
    },
  };
}

/** The `prices` of a unit or an injection, to spread into its terms. */
export function readPrices(list: Setting, calendar: Calendar): Pick<Priced, "prices"> {
  const rows = new Map<number, number | undefined>();
  const prices = list.items().map((item) => {
    const keys = item.keys("from", "price");
    const from = keys.from.read(timeInRun(calendar));
    if (Math.abs(from % 1) > 0)
      keys.from.report("A price cannot change inside a period.", "Write the time at which a period starts.");
    else if (rows.has(from) && !Number.isNaN(from))
      keys.from.report(`Row ${rows.get(from)} already gives a price from this time.`, "Remove one of them.");
    rows.set(from, keys.from.place.row);
    return { from, price: keys.price.read(number({ min: 0 })) };
  });
  return prices.length > 0 ? { prices: prices.sort((a, b) => a.from - b.from) } : {};
}
