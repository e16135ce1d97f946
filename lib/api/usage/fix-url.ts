import type { BoundaryType } from "@/lib/catalog/types";
import type { Boundary, Caller, Decision } from "@/lib/policy/types";

/** Where a token's keepers can mend a scope denial; undefined for any other decision. It holds only the token's id. */
export function fixUrl(origin: string, caller: Caller, decision: Decision): string | undefined {
  if (decision.allowed || caller.kind !== "token") return undefined;
  const byScope = decision.reason === "missing_permission" || decision.reason === "outside_boundary";
  return byScope ? `${origin}/tokens/${caller.token.id}/fix` : undefined;
}

export interface FixFields {
  readonly fix_url?: string;
  readonly boundary?: { readonly type: BoundaryType; readonly id?: number };
}

/** What a scope denial says of its cure. A token learns the id only of a place that its scopes cover. */
export function fixFields(origin: string, caller: Caller, decision: Decision, at: Boundary | null): FixFields {
  const url = fixUrl(origin, caller, decision);
  if (!url || decision.allowed) return {};
  if (!at) return { fix_url: url };
  const id = "id" in at && decision.reason === "missing_permission" ? at.id : undefined;
  return { boundary: { type: at.type, id }, fix_url: url };
}
