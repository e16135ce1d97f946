import type { OutsideApi } from "./apis/types";
import type { Site } from "./site";

/** In priority order: where an operation accepts several, the first that resolves decides. */
export const BOUNDARY_TYPES = ["project", "group", "user", "instance"] as const;
export type BoundaryType = (typeof BOUNDARY_TYPES)[number];

/** What an operation requires, such as `retry_job`. */
export interface RawPermission {
  readonly name: string;
  readonly description: string;
}

/** The bundle of raw permissions that a person picks and a token stores, such as `run_job`. */
export interface AssignablePermission {
  readonly name: string;
  /** `run` */
  readonly action: string;
  /** `Run` */
  readonly actionTitle: string;
  /** `Job: Run` */
  readonly title: string;
  readonly description: string;
  readonly permissions: readonly string[];
  /** The bundle counts only for operations whose boundary has one of these types. */
  readonly boundaries: readonly BoundaryType[];
  /** False when deprecated or not meant for tokens: hidden, and refused on new tokens. */
  readonly offered: boolean;
  readonly deprecated: boolean;
  readonly destructive: boolean;
  /** Where the wizard shows it to admins only. This tidies the picker; roles do the enforcing. */
  readonly adminOnlyAt: readonly BoundaryType[];
}

export interface Resource {
  readonly key: string;
  readonly name: string;
  readonly description: string;
  /** Offered ones only. */
  readonly permissions: readonly AssignablePermission[];
}

export interface Category {
  readonly key: string;
  readonly name: string;
  readonly resources: readonly Resource[];
}

/** A membership's role on a group or project. */
export interface Role {
  readonly name: string;
  readonly title: string;
  readonly accessLevel: number;
  /** Raw permissions, inherited ones included, by the type of boundary that the operation acts on. */
  readonly permissions: Readonly<Record<"project" | "group", ReadonlySet<string>>>;
}

export const TOKEN_TYPES = ["personal", "group", "project"] as const;
export type TokenType = (typeof TOKEN_TYPES)[number];

export const BREADTHS = ["everything", "broad", "narrow"] as const;

/** Powers that are no permission: they change whom a token acts as. */
export const UNLOCKS = ["sudo", "admin_mode"] as const;
export type Unlock = (typeof UNLOCKS)[number];

export interface LegacyScope {
  readonly name: string;
  readonly description: string;
  /** Raw permissions, or everything that the owner may do. */
  readonly permissions: ReadonlySet<string> | "all";
  /** Those of its permissions that a group or project token does not get. */
  readonly personalOnly: ReadonlySet<string>;
  /** A scope without which this one gives a group or project token nothing. */
  readonly botsAlsoNeed: string | null;
  readonly tokenTypes: readonly TokenType[];
  readonly adminOnly: boolean;
  /** It is offered only while this feature is on. */
  readonly feature: string | null;
  readonly unlocks: Unlock | null;
  /** How strongly the form warns. */
  readonly breadth: (typeof BREADTHS)[number];
}

/** A part of the protected service that an admin can switch off. */
export interface Feature {
  readonly key: string;
  readonly name: string;
  readonly description: string;
  /** Raw permissions, which no token has while it is off. */
  readonly permissions: ReadonlySet<string>;
  /** External authorization closes it to personal and project tokens. */
  readonly registry: boolean;
}

export interface Preset {
  readonly key: string;
  readonly name: string;
  readonly description: string;
  /** Offered assignable permissions. */
  readonly permissions: readonly string[];
}

/** A migration file: stored grants that name `from` are to name all of `to`, which allow exactly the same. */
export interface Rename {
  /** Relative to the config folder. */
  readonly file: string;
  readonly from: string;
  /** It holds `from` too when a split leaves that name a part. */
  readonly to: readonly string[];
  readonly reversed: boolean;
  /** The names that it would take from tokens have left the catalog, so it no longer runs. */
  readonly retired: boolean;
}

export interface Catalog {
  readonly raw: ReadonlyMap<string, RawPermission>;
  /** Every bundle, offered or not. */
  readonly assignable: ReadonlyMap<string, AssignablePermission>;
  /** For each raw permission, the bundles that hold it, offered or not. */
  readonly bundlesByRaw: ReadonlyMap<string, readonly AssignablePermission[]>;
  /** What the wizard shows, sorted by title. Nothing in it is empty. */
  readonly categories: readonly Category[];
  /** By access level, lowest first. */
  readonly roles: ReadonlyMap<number, Role>;
  /** Raw permissions that anyone has on a public project or group. */
  readonly anonymous: ReadonlySet<string>;
  /** Raw permissions that every user has at the instance boundary; the rest need an admin. */
  readonly everyone: ReadonlySet<string>;
  /** Raw permissions that the bot of a group or project token has at the user boundary. */
  readonly bot: ReadonlySet<string>;
  readonly legacyScopes: ReadonlyMap<string, LegacyScope>;
  readonly features: readonly Feature[];
  readonly presets: readonly Preset[];
  /** In the order of their file names. */
  readonly renames: readonly Rename[];
  readonly site: Site;
  /** APIs that run elsewhere, by name. */
  readonly apis: ReadonlyMap<string, OutsideApi>;
}

/** What an operation declares, as far as the catalog has to agree with it. */
export interface DeclaredOperation {
  /** `POST /api/v4/projects/:id/jobs/:job_id/retry` */
  readonly name: string;
  readonly permissions: readonly string[];
  readonly boundaryTypes: readonly BoundaryType[];
}

export interface CatalogProblem {
  /** Relative to the config folder. */
  readonly file: string;
  readonly message: string;
  readonly fix: string;
  /** An unsafe problem stops the server. Any problem fails `catalog validate`. */
  readonly unsafe: boolean;
}
