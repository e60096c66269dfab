import type { Column } from "../tables/fields.js";
import type { Table, Values } from "../tables/table.js";
import { type ChangeRules, ChangeTable } from "./changes-table.js";
import type { Half } from "./half.js";
import { ProfileTable } from "./profile-table.js";

type Columns = Record<string, Column<unknown>>;

/** A table of a case. */
export interface TableFormat<Name extends string = string, C extends Columns = Columns> {
  /** The file's name, without `.csv`. */
  table: Name;
  /** For the manual, in Markdown. */
  about?: string;
  columns: C;
}

/** What a component's reader may consult. */
export interface Reading {
  half: Half;
  profiles: ProfileTable;
  changes: ChangeTable;
  /** The tables of the components that are listed before it, by name. */
  tables: Record<string, Table<{ id: string }>>;
}

interface Listing {
  /** What `check` calls one of them. With none, it does not count them. */
  noun?: string;
  /** Further tables, which `read` opens itself. */
  details?: TableFormat[];
  /** A case with none of them has no such list, and its result no such table. Every new component is optional. */
  optional?: true;
}

/** How a table becomes a list of a case. */
export interface CaseDeclaration<Name extends string, C extends Columns, Item>
  extends TableFormat<Name, C>,
    Listing {
  /** With none, `changes.csv` cannot name the table. */
  changes?: ChangeRules<keyof NoInfer<C> & string, NoInfer<Item>>;
  /** Checks the rows, and turns each into an item of the case. Rows that `changes.csv` makes repeat their ids. */
  read(table: Table<Values<C>>, reading: Reading): Item[];
}

/** A component's result table, which has a row for each item in each period. */
export interface ResultFormat<Name extends string = string, Optional extends string = string> {
  /** After `day, period, id`. */
  columns: readonly Name[];
  /** Columns that only some rows have. The file has each where any row does. */
  optionalColumns?: readonly Optional[];
  /** The column whose value at the end of a day is handed to the next day. */
  carries?: NoInfer<Name | Optional>;
  /** For the manual, in Markdown. */
  about?: string;
  /** The file is left out where it has no rows. */
  rare?: true;
  /** Names a table with one row for all items together, and so with no `id`. */
  summedAs?: string;
}

export type Cells<Name extends string, Optional extends string> = NoInfer<
  Record<Name, number> & Partial<Record<Optional, number>>
>;

export interface Results<Solved, Name extends string = never, Optional extends string = string>
  extends ResultFormat<Name, Optional> {
  /** The row of the item at `index` in period `t`. */
  cells: (solved: Solved, index: number, t: number) => Cells<Name, Optional>;
}

/** A type of component, whatever its columns. Its results are read from a `Solved`. */
export interface Component<Item = { id: string }, Solved = never> extends TableFormat, Listing {
  changes?: ChangeRules;
  readFrom(reading: Reading): Item[];
  results?: ResultFormat & Pick<Results<Solved>, "cells">;
}

/** Declares a type of component. The compiler holds `read` to the columns, and `cells` to the result columns. */
export function component<
  Name extends string,
  C extends Columns & { id: Column<string> },
  Item extends object,
  Solved = unknown,
  Result extends string = never,
  Optional extends string = never,
>({
  read,
  ...declared
}: CaseDeclaration<Name, C, Item> & { results?: Results<Solved, Result, Optional> }): Component<
  Item,
  Solved
> &
  TableFormat<Name, C> {
  return {
    ...declared,
    readFrom(reading) {
      const table = reading.half.table(declared.table, declared.columns);
      const identified = table as Table<{ id: string }>;
      reading.tables[declared.table] = identified;
      return reading.changes.applyTo(declared, identified, read(table, reading), (changed) =>
        read(changed as typeof table, reading),
      );
    },
  };
}

/** A half's components, each under the name of its list in the case. */
export type Components<Solved = never> = Record<string, Component<{ id: string }, Solved>>;

/** A component for each list of `Case`. */
export type ComponentsOf<Case> = {
  [Key in keyof Case as NonNullable<Case[Key]> extends unknown[] ? Key : never]-?: Component<
    NonNullable<Case[Key]> extends (infer Item)[] ? Item : never
  >;
};

/** Each component with its list in a case, which is empty where the case leaves it out. */
export function listsOf<C, Item = { id: string }>(components: Record<string, C>, half: object) {
  const lists = half as Record<string, Item[] | undefined>;
  return Object.entries(components).map(([key, component]) => ({ key, component, items: lists[key] ?? [] }));
}

/** Reads every component's table, in order. */
export function readComponents<Listed extends Components>(components: Listed, half: Half) {
  const changes = new ChangeTable(half, Object.values(components));
  const reading: Reading = { half, profiles: new ProfileTable(half), changes, tables: {} };
  const lists = Object.entries(components).flatMap(([key, { readFrom, optional }]) => {
    const items = readFrom(reading);
    return optional && items.length === 0 ? [] : [[key, items]];
  });
  return Object.fromEntries(lists) as { [Key in keyof Listed]: ReturnType<Listed[Key]["readFrom"]> };
}

export function tableFormats(components: Components): TableFormat[] {
  return Object.values(components).flatMap((component) => [component, ...(component.details ?? [])]);
}

/** The columns of each table, by its name. */
export function columnsByTable<Format extends TableFormat>(components: Components) {
  const entries = tableFormats(components).map(({ table, columns }) => [table, columns]);
  return Object.fromEntries(entries) as { [Each in Format as Each["table"]]: Each["columns"] };
}
