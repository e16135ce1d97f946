import type { Catalog, Rename } from "./types";

type WithRenames = Pick<Catalog, "renames">;

/** A split in which the old name stays, and will give up part of what it holds. */
export const keepsName = ({ from, to }: Pick<Rename, "from" | "to">): boolean => to.includes(from);

/** What the database knows a rename by, so that its file can have any name. */
export const renameKey = ({ from, to }: Pick<Rename, "from" | "to">): string => `${from}:${to.toSorted().join(",")}`;

/** The rename that takes this name from tokens, or has done so. */
export const renameOf = ({ renames }: WithRenames, name: string): Rename | undefined =>
  renames.find(({ from, reversed }) => from === name && !reversed);

/** The names that stand for these today, through any number of renames. Others are returned as they are. */
export function currentNames(catalog: WithRenames, names: readonly string[]): string[] {
  const successors = (name: string): readonly string[] =>
    renameOf(catalog, name)?.to.flatMap((next) => (next === name ? name : successors(next))) ?? [name];
  return [...new Set(names.flatMap(successors))];
}

/** Whether a migration, in either direction, puts something equal in this name's place. */
export const isBeingReplaced = ({ renames }: WithRenames, name: string): boolean =>
  renames.some(({ from, to, reversed, retired }) => !retired && (reversed ? to.includes(name) : from === name));
