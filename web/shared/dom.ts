/** Strings always become text nodes, so no id can become markup. Whatever is false is left out. */
export type Child = Node | string | false | undefined;

export function present<T>(items: (T | false | undefined)[]): T[] {
  return items.filter((item): item is T => Boolean(item));
}

export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...present(children));
  return element;
}

export function box(className: string, ...children: Child[]): HTMLDivElement {
  return el("div", { className }, ...children);
}

export function note(text: string): HTMLElement {
  return el("p", { className: "note" }, text);
}

export function button(text: string, onclick: () => void, className = ""): HTMLButtonElement {
  return el("button", { type: "button", onclick, className }, text);
}

export function badge(text: string, tone: "good" | "bad" | "busy" | "plain"): HTMLElement {
  return el("span", { className: `badge ${tone}` }, text);
}

export function choice(label: string, options: string[], choose: (index: number) => void, chosen = 0) {
  const select = el("select", { ariaLabel: label }, ...options.map((text) => el("option", {}, text)));
  select.selectedIndex = chosen;
  select.onchange = () => choose(select.selectedIndex);
  return el("label", { className: "choice" }, label, select);
}

/** A titled card, or nothing when it would be empty. */
export function section(title: string, ...children: Child[]): Child {
  return present(children).length > 0 && el("section", {}, el("h2", {}, title), ...children);
}

export type Column<Row> = [heading: string, cell: (row: Row) => Child];

/** A column with no value in any row is left out. */
export function table<Row>(rows: Row[], columns: Column<Row>[]): HTMLElement {
  const filled = columns
    .map(([heading, cell]) => ({ heading, cells: rows.map(cell) }))
    .filter(({ cells }) => present(cells).length > 0);
  const head = el("tr", {}, ...filled.map(({ heading }) => el("th", { scope: "col" }, heading)));
  const body = rows.map((_, r) => el("tr", {}, ...filled.map(({ cells }) => el("td", {}, cells[r] || "–"))));
  return box("table", el("table", {}, el("thead", {}, head), el("tbody", {}, ...body)));
}
