/** The note by which a day owns up to a power store that ends its horizon under `final`. The verifier looks for it. */

const opening = (id: string) => `Store ${id} cannot reach its final level of `;
const energy = (value: number) => `${Number(value.toPrecision(7))} MWh`;

export function missedFinalLevel(id: string, level: number, final: number): string {
  return `${opening(id)}${energy(final)}, and ends the horizon at ${energy(level)}.`;
}

export function notesMissedFinalLevel(notes: string[], id: string): boolean {
  return notes.some((note) => note.startsWith(opening(id)));
}
