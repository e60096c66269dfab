/** A unit's `hours` one period later: they count up while it runs, and down while it rests. */
export function hoursAfter(hours: number, runs: boolean): number {
  return runs ? Math.max(hours, 0) + 1 : Math.min(hours, 0) - 1;
}
