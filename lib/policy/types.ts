import type { TokenType } from "@/lib/catalog/types";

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

export interface LegacyGrant {
  readonly kind: "legacy";
  readonly scopes: readonly string[];
  /** Some scopes give a group or project token less than a personal one. */
  readonly tokenType: TokenType;
}

export type Grant = { readonly kind: "granular"; readonly scopes: readonly Scope[] } | LegacyGrant;

export interface Person {
  readonly id: number;
  readonly admin: boolean;
  readonly blocked: boolean;
  /** Set on the bot of a group or project token: the place that it cannot leave. */
  readonly botPlaceId: number | null;
  readonly botPlaceType: PlaceType | null;
}

export interface Limits {
  /** CIDR ranges. Empty for any address. */
  readonly allowedIps: readonly string[];
  readonly rateLimitPerMinute: number | null;
}

export interface Terms extends Limits {
  readonly grant: Grant;
}

/** What the instance, or a group for its tree, asks of every token. */
export interface Rule {
  /** Null for the instance. */
  readonly groupId: number | null;
  readonly maxLifetimeDays: number | null;
  readonly requireApproval: boolean;
  readonly soleOwnerMayApprove: boolean;
  readonly forbidLegacy: boolean;
  /** A day; null when they are forbidden at once. */
  readonly forbidLegacyFrom: string | null;
  /** Assignable names. */
  readonly forbiddenPermissions: readonly string[];
  readonly savedByLineageId: number | null;
}

/** The part of a token that touches one tree, as its reviewer saw it. */
export interface ReviewedTerms {
  readonly grant: Grant;
  readonly allowedIps: readonly string[];
  readonly lifetimeDays: number;
}

/** The latest answer to a token in one tree. */
export interface Approval {
  readonly groupId: number | null;
  readonly status: "approved" | "denied" | "asked_again";
  /** What the reviewer saw. Whatever goes beyond it waits. */
  readonly answered: ReviewedTerms;
  /** What may be used; null for nothing. */
  readonly approved: ReviewedTerms | null;
  readonly struck: readonly string[];
  readonly endsOn: string | null;
  readonly comment: string | null;
  readonly reviewerId: number | null;
  readonly answeredAt: string;
}

/** What rules judge a token by, and the rules themselves. */
export interface RuleFacts {
  readonly lineageId: number;
  readonly issuedOn: string;
  /** From the day of its creation or rotation to its expiry. */
  readonly lifetimeDays: number;
  readonly legacy: boolean;
  readonly rules: readonly Rule[];
  readonly approvals: readonly Approval[];
  /** The groups whose trees it is shut out of. */
  readonly excludedFrom: readonly number[];
}

export const RULE_NAMES = [
  "excluded",
  "max_lifetime_days",
  "forbid_legacy",
  "forbidden_permissions",
  "require_approval",
  "approval_denied",
  "approval_ended",
  "permission_struck",
] as const;
export type RuleName = (typeof RULE_NAMES)[number];

export interface TokenFacts extends Terms {
  readonly ruleFacts: RuleFacts;
  readonly id: number;
  readonly expiresAt: Date;
  readonly revoked: boolean;
  readonly paused: boolean;
  /** A rotated-out secret, during its overlap, must meet its successor's terms as well as its own. */
  readonly successor: Terms | null;
}

/** What an admin has set for the whole instance. */
export interface Switches {
  readonly fineGrainedTokens: "on" | "off" | "chosen";
  readonly chosenUserIds: readonly number[];
  readonly adminMode: boolean;
  readonly externalAuthorization: boolean;
  readonly featuresOff: readonly string[];
}

export interface TokenCaller<P extends Person = Person> {
  readonly kind: "token";
  /** Whom the token acts as: its owner, unless it uses sudo. */
  readonly user: P;
  readonly token: TokenFacts;
  readonly address: string | null;
  readonly switches: Switches;
  /** Set when this call is past the token's rate limit. */
  readonly retryAfterSeconds?: number;
  /** The token's owner, when it acts as someone else. */
  readonly sudoBy?: P;
}

export type Caller<P extends Person = Person> =
  | { readonly kind: "anonymous" }
  | { readonly kind: "bad_secret"; readonly reason: "malformed_token" | "unknown_token" }
  | { readonly kind: "session"; readonly user: P }
  | TokenCaller<P>;

/** Who may call an operation that needs no permission. */
export type SkipCallers = "anyone" | "token" | "session";

/** Raw permissions, all of them needed; or an explicit skip. */
export type Requirement = { readonly permissions: readonly string[] } | { readonly skipFor: SkipCallers };

export type DenialReason =
  | "malformed_token"
  | "unknown_token"
  | "expired"
  | "revoked"
  | "paused"
  | "owner_blocked"
  | "ip_not_allowed"
  | "feature_disabled"
  | "rate_limited"
  | "undeclared_operation"
  | "not_found"
  | "policy_violation"
  | "pending_approval"
  | "outside_boundary"
  | "missing_permission"
  | "role_too_low";

export interface Denial {
  readonly allowed: false;
  readonly reason: DenialReason;
  /** The raw permissions that the scopes, or the role, lack. */
  readonly lacking: readonly string[];
  /** Set on `policy_violation` and `pending_approval`. The group is null for the instance. */
  readonly stoppedBy?: { readonly rule: RuleName; readonly groupId: number | null };
}

export type Decision = { readonly allowed: true } | Denial;
