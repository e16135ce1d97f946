import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import type { Requirement, SkipCallers } from "@/lib/policy/types";

/** A built-in or outside operation, as far as access to it goes. */
export interface Operation {
  /** `POST /api/v4/projects/:id/jobs/:job_id/retry`, `GraphQL type Issue`, `shop: mutation Refund` */
  readonly name: string;
  /** The outside API that it belongs to. */
  readonly api?: string;
  /** Empty with a skip. */
  readonly permissions: readonly string[];
  readonly boundaryTypes: readonly BoundaryType[];
  readonly skip?: SkipCallers;
  /** How a request is read: for each boundary type where the place comes from, and any other such setting. */
  readonly reads?: Readonly<Record<string, string>>;
  /** What requests it takes. Only REST operations have one. */
  readonly route?: RoutePattern;
}

export interface RoutePattern {
  readonly method: string;
  /** With `{name}` for each parameter. */
  readonly path: string;
  readonly query?: Readonly<Record<string, string>>;
}

/** One of the two things that a plan compares. */
export interface Side {
  readonly catalog: Catalog;
  readonly operations: readonly Operation[];
}

/** Raw permissions that this program's handlers ask for by name, beyond what their routes declare. */
export interface HandlerChecks {
  readonly asked: readonly string[];
  /** Asked for a record that is less visible than its place, as if the place were private. */
  readonly askedAsPrivate: readonly string[];
}

export interface Need {
  readonly requirement: Requirement;
  readonly type: BoundaryType;
}

export type Direction = "gains" | "loses";

/** Something that is put to `decide` before and after. A null side is a refusal: nothing is there to call. */
export interface Question {
  readonly about: "permission" | "operation" | "power";
  readonly name: string;
  readonly before: Need | null;
  readonly after: Need | null;
  readonly only?: Direction;
  readonly alsoPrivate?: boolean;
}

export type ChangeKind =
  | `bundle_${"added" | "removed" | "renamed" | "deprecated" | "edited" | "boundary_added" | "boundary_removed"}`
  | `raw_permission_${"defined" | "deleted" | "renamed" | "added" | "removed" | "moved"}`
  | `${"role" | "legacy_scope" | "feature"}_${"added" | "removed" | "widened" | "narrowed" | "edited"}`
  | `operation_${"added" | "removed" | "needs_changed" | "boundary_type_changed" | "reading_changed"}`
  | `api_${"added" | "removed"}`
  | `migration_${"added" | "removed" | "reversed"}`
  | `preset_${"added" | "removed" | "edited"}`;

export interface Change {
  readonly kind: ChangeKind;
  readonly subject: string;
  /** An acknowledgement is tied to these two, which together say all that changed. */
  readonly summary: string;
  readonly details?: readonly string[];
  /** What follows for tokens, or what to do instead. */
  readonly note?: string;
  /** What it can do to some token, known or not. */
  readonly widens?: boolean;
  readonly breaks?: boolean;
  /** A database can show it to be safe: when no token's access changes, or when nothing holds a name. */
  readonly safeIf?: "unfelt" | { readonly unheld: StoredName };
  /** It reaches a token only through these stored names, in its scopes, its approvals or a rule. */
  readonly through?: readonly StoredName[];
  /** Every decision that it may alter. */
  readonly questions?: readonly Question[];
}

/** A legacy scope may share its name with a bundle. `unsplit` is a bundle that a split has yet to reach. */
export type StoredName = `${"bundle" | "scope" | "unsplit"} ${string}`;
