import { box, type Child, present } from "../shared/dom.js";

/** Posts to one of the run's routes, and then shows the run anew. */
export type Act = (route: string, body?: object | Promise<object>) => Promise<void>;

/** A part of the page that is drawn again only when its data changes, so that nothing moves under the reader. */
export function panel<Data>(draw: (data: Data) => Child) {
  const element = box("");
  let drawn: string | undefined;
  const show = (data: Data) => {
    const text = JSON.stringify(data);
    if (text !== drawn) element.replaceChildren(...present([draw(data)]));
    drawn = text;
  };
  return { element, show };
}

export function when(time: string): string {
  return new Date(time).toLocaleString();
}
