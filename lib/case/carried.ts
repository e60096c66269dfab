/**
 * What components hand from one day to the next, such as a store's level: by table, a value for each id.
 * Operators store it as JSON.
 */
export type Carried = Record<string, [id: string, value: number][]>;
