import { createHash } from "node:crypto";
import type { NameChange } from "./holders";

/** One stored list of assignable names in a lineage. */
export type NameList = { readonly key: string; readonly names: readonly string[] } & (
  | { readonly kind: "scope"; readonly tokenId: number; readonly place: string }
  /** What an approval or a review remembers of a scope; and what an approval struck. */
  | { readonly kind: "seen" | "struck" }
);

/** New names for some lists, by key. */
export type Rewrites = ReadonlyMap<string, readonly string[]>;

export interface Undo {
  readonly before: Readonly<Record<string, readonly string[]>>;
  readonly newestTokenId: number;
  /** Of all the lineage's lists as the rename left them. Null once it has come a second time. */
  readonly digest: string | null;
}

export const scopeKey = (tokenId: number, place: string): string => `scope/${tokenId}/${place}`;

const sorted = (names: readonly string[]): string[] => [...new Set(names)].sort();
const holdsAll = (names: readonly string[], wanted: readonly string[]): boolean =>
  wanted.every((name) => names.includes(name));

/** Undefined when the rename leaves the list as it is. */
export function renamedNames(names: readonly string[], { from, to }: NameChange): string[] | undefined {
  if (!names.includes(from) || (to.includes(from) && holdsAll(names, to))) return undefined;
  return sorted([...names.filter((name) => name !== from), ...to]);
}

/** Undefined unless the list has all of the new names, since the old one would then mean more than it does. */
export function restoredNames(
  names: readonly string[],
  { from, to }: NameChange,
  kept: readonly string[],
): string[] | undefined {
  if (!holdsAll(names, to)) return undefined;
  return sorted([...names.filter((name) => !to.includes(name) || kept.includes(name)), from]);
}

function digestOf(lists: readonly NameList[], rewrites: Rewrites = new Map()): string {
  const lines = lists.map(({ key, names }) => JSON.stringify([key, rewrites.get(key) ?? names])).sort();
  return createHash("sha256").update(lines.join()).digest("base64").slice(0, 22);
}

const newestOf = (lists: readonly NameList[]): number =>
  lists.reduce((newest, list) => Math.max(newest, list.kind === "scope" ? list.tokenId : 0), 0);

/** A token that rotation has made since stands where its predecessor stood. */
function beforeOf(lists: readonly NameList[], { before, newestTokenId }: Undo): Undo["before"] {
  const inherited = lists.flatMap((list) => {
    const names = list.kind === "scope" && list.tokenId > newestTokenId && before[scopeKey(newestTokenId, list.place)];
    return names ? [[list.key, names] as const] : [];
  });
  return { ...before, ...Object.fromEntries(inherited) };
}

export function renameLists(
  lists: readonly NameList[],
  change: NameChange,
  earlier?: Undo,
): { rewrites: Rewrites; undo: Undo } {
  const rewrites = new Map<string, string[]>();
  const before = { ...(earlier && beforeOf(lists, earlier)) };
  for (const { key, names } of lists) {
    const renamed = renamedNames(names, change);
    if (!renamed) continue;
    rewrites.set(key, renamed);
    before[key] = names;
  }
  const digest = earlier ? null : digestOf(lists, rewrites);
  return { rewrites, undo: { before, newestTokenId: newestOf(lists), digest } };
}

/**
 * A lineage that nobody has touched since gets back exactly what it had. In another, a scope goes back if the rename
 * changed it and it still has all of the new names. `whole` is false when some part has to keep them.
 */
export function restoreLists(
  lists: readonly NameList[],
  change: NameChange,
  undo: Undo,
): { rewrites: Rewrites; whole: boolean } {
  if (undo.digest === digestOf(lists)) return { rewrites: new Map(Object.entries(undo.before)), whole: true };
  const holdsPart = ({ names }: NameList): boolean =>
    !holdsAll(names, change.to) && change.to.some((name) => names.includes(name));
  // Strikes go by name. Under the old one, a later approval would forget that a part was struck.
  if (lists.some((list) => list.kind === "struck" && holdsPart(list))) return { rewrites: new Map(), whole: false };

  const before = beforeOf(lists, undo);
  const rewrites = new Map<string, string[]>();
  const restore = ({ key, names }: NameList, kept: readonly string[]): void => {
    const restored = restoredNames(names, change, [...(before[key] ?? []), ...kept]);
    if (restored) rewrites.set(key, restored);
  };
  for (const list of lists) if (list.kind === "scope" && before[list.key]) restore(list, []);

  const anyScope = rewrites.size > 0;
  const newest = newestOf(lists);
  const held = lists.filter((list) => list.kind === "scope" && list.tokenId === newest);
  const stillHeld = held.flatMap(({ key, names }) => rewrites.get(key) ?? names);
  for (const list of lists) if (list.kind !== "scope" && (anyScope || before[list.key])) restore(list, stillHeld);
  const stuck = (list: NameList): boolean => !!before[list.key] && holdsPart(list) && !list.names.includes(change.from);
  return { rewrites, whole: !held.some(stuck) };
}
