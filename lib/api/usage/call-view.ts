import type { BoundaryType } from "@/lib/catalog/types";
import type { UseKind } from "@/lib/db/schema/usage";
import { ADDRESSES_KEPT } from "@/lib/usage/limits";
import type { Use, Where } from "@/lib/usage/uses";

/** `path` is null at the user and instance boundaries. */
export interface WhereView {
  readonly type: BoundaryType;
  readonly path: string | null;
}

/** One operation at one place. */
export interface LoggedCall {
  readonly operation: string;
  readonly kind: UseKind;
  readonly where: WhereView | null;
  readonly count: number;
  readonly lastAt: string;
  readonly addresses: readonly string[];
}

/** The most recent few, and how many others there are. */
export interface LoggedCalls {
  readonly shown: readonly LoggedCall[];
  readonly more: number;
  readonly count: number;
  readonly lastAt: string | null;
  readonly addresses: readonly string[];
}

type Seen = Use & { readonly addresses?: readonly string[] };

export const whereView = (at: Where | null): WhereView | null =>
  at && { type: at.type, path: "id" in at ? at.fullPath : null };

const distinct = (addresses: readonly string[]): string[] => [...new Set(addresses)];

/** Newest first. An operation has a row for each permission that it needs, and counts once. */
export function gathered<U extends Seen>(uses: readonly U[]): (LoggedCall & { readonly uses: readonly U[] })[] {
  const byCall = new Map<string, U[]>();
  for (const use of uses) {
    const key = `${use.at?.type} ${use.placeId} ${use.operation}`;
    if (!byCall.get(key)?.push(use)) byCall.set(key, [use]);
  }
  return [...byCall.values()]
    .flatMap((alike) => {
      const first = alike.find(({ kind }) => kind === "call") ?? alike[0];
      if (!first) return [];
      const counts = new Map<string, number>();
      for (const { kind, permission, restricted, count } of alike) {
        const key = `${kind} ${permission} ${kind === "check" && restricted}`;
        counts.set(key, (counts.get(key) ?? 0) + count);
      }
      return {
        operation: first.operation,
        kind: first.kind,
        where: whereView(first.at),
        count: Math.max(...counts.values()),
        lastAt: new Date(Math.max(...alike.map(({ lastAt }) => lastAt.getTime()))).toISOString(),
        addresses: distinct(alike.flatMap(({ addresses = [] }) => addresses)).slice(0, ADDRESSES_KEPT),
        uses: alike,
      };
    })
    .sort((a, b) => b.lastAt.localeCompare(a.lastAt) || a.operation.localeCompare(b.operation, "en"));
}

export function loggedCalls(uses: readonly Seen[], most = 5): LoggedCalls {
  const all = gathered(uses);
  return {
    shown: all.slice(0, most).map(({ uses: _, ...call }) => call),
    more: Math.max(0, all.length - most),
    count: all.reduce((sum, { count }) => sum + count, 0),
    lastAt: all[0]?.lastAt ?? null,
    addresses: distinct(all.flatMap(({ addresses }) => addresses)).slice(0, 5 * ADDRESSES_KEPT),
  };
}
