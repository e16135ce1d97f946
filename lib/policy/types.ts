export const ACCESS_VALUES = [
  "selected_memberships",
  "personal_projects",
  "all_memberships",
  "user",
  "instance",
] as const;
export type Access = (typeof ACCESS_VALUES)[number];

export type PlaceType = "project" | "group";

/** The role of a personal project's owner. */
export const OWNER_LEVEL = 50;

/** A project or group, as one user sees it. */
export interface PlaceBoundary {
  readonly type: PlaceType;
  readonly id: number;
  readonly ancestorIds: readonly number[];
  readonly ownerUserId: number | null;
  readonly visibility: "private" | "internal" | "public";
  /** That user's highest role here, inherited ones included; null for a non-member. */
  readonly accessLevel: number | null;
}

export type Boundary = PlaceBoundary | { readonly type: "user" } | { readonly type: "instance" };

export interface Scope {
  readonly access: Access;
  /** Set exactly when `access` is `selected_memberships`. */
  readonly placeId: number | null;
  /** Assignable names. */
  readonly permissions: readonly string[];
}

export type Grant =
  | { readonly kind: "granular"; readonly scopes: readonly Scope[] }
  | { readonly kind: "legacy"; readonly scopes: readonly string[] };

export interface Person {
  readonly id: number;
  readonly admin: boolean;
  readonly blocked: boolean;
}

export interface TokenFacts {
  readonly id: number;
  readonly expiresAt: Date;
  readonly revoked: boolean;
  readonly grant: Grant;
}

export type Caller<P extends Person = Person> =
  | { readonly kind: "anonymous" }
  | { readonly kind: "bad_secret"; readonly reason: "malformed_token" | "unknown_token" }
  | { readonly kind: "session"; readonly user: P }
  | { readonly kind: "token"; readonly user: P; readonly token: TokenFacts };

/** Who may call an operation that needs no permission. */
export type SkipCallers = "anyone" | "token" | "session";

/** Raw permissions, all of them needed; or an explicit skip. */
export type Requirement = { readonly permissions: readonly string[] } | { readonly skipFor: SkipCallers };

export type DenialReason =
  | "malformed_token"
  | "unknown_token"
  | "expired"
  | "revoked"
  | "owner_blocked"
  | "undeclared_operation"
  | "not_found"
  | "outside_boundary"
  | "missing_permission"
  | "role_too_low";

export interface Denial {
  readonly allowed: false;
  readonly reason: DenialReason;
  /** The raw permissions that the scopes, or the role, lack. */
  readonly lacking: readonly string[];
}

export type Decision = { readonly allowed: true } | Denial;
