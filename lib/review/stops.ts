import { mayUseFineGrained } from "@/lib/policy/switches";
import type { SeenToken } from "./inventory";
import type { Lens } from "./lens";

export const STOP_KINDS = [
  "shut_out",
  "pending_approval",
  "approval_denied",
  "rule",
  "owner_blocked",
  "switched_off",
] as const;

/** What keeps a token from working, other than its own state. */
export interface Stop {
  readonly kind: (typeof STOP_KINDS)[number];
  /** The group in whose tree it is stopped; null for everywhere. */
  readonly group: { readonly id: number; readonly path: string } | null;
  readonly why: string | null;
}

export function stopsOf({ switches }: Lens, { exclusions, owner, legacyScopes }: SeenToken): Stop[] {
  const everywhere = (kind: Stop["kind"], holds: boolean): Stop[] => (holds ? [{ kind, group: null, why: null }] : []);
  return [
    ...exclusions.map(
      ({ groupId, path, reason }): Stop => ({ kind: "shut_out", group: { id: groupId, path }, why: reason }),
    ),
    ...everywhere("owner_blocked", owner.blocked),
    ...everywhere("switched_off", !legacyScopes && !mayUseFineGrained(switches, owner.id)),
  ];
}
