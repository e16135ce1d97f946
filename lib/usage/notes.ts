import type { BoundaryType } from "@/lib/catalog/types";
import type { UseKind } from "@/lib/db/schema/usage";
import type { Boundary, Decision, DenialReason } from "@/lib/policy/types";

// None of these has room for a URL, a query string or a body.

export type Outcome = "allowed" | DenialReason;

/** A decision as reviewers count it: by place and outcome alone. */
export interface DecisionNote {
  readonly lineageId: number;
  readonly boundary: Boundary | null;
  readonly decision: Decision;
  readonly at: Date;
}

/** Who made a request, and when. */
export interface CallNote {
  readonly tokenId: number;
  readonly lineageId: number;
  readonly address: string | null;
  readonly at: Date;
  readonly sudo: boolean;
}

/** One thing that a request needed. `permission_uses` explains the fields. */
export interface UseNote {
  /** Equal for two notes exactly when all the rest is. */
  readonly key: string;
  readonly kind: UseKind;
  readonly operation: string;
  readonly permissions: readonly string[];
  readonly boundaryType: BoundaryType | null;
  readonly placeId: number | null;
  readonly restricted: boolean;
  readonly outcome: Outcome;
}
