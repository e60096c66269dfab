export function counted(count: number, noun: string): string {
  const ending = noun.endsWith("s") ? "es" : "s";
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : ending}`;
}

/** Names the first eight, and counts the rest. */
export function firstFew(items: string[], separator: string): string {
  const shown = items.slice(0, 8);
  const rest = items.length - shown.length;
  return [...shown, ...(rest > 0 ? [`and ${rest} more`] : [])].join(separator);
}

/** Rounded up, so that no gap looks smaller than was proven. */
export function gapInPercent(gap: number): string {
  return `${(Math.ceil(gap * 1e5 - 1e-4) / 1e3 + 0).toFixed(3)}%`;
}
