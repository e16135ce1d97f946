/** A place is named by Scopewright's id, by its full path, or by the id that your own system gave it. */
export type Boundary =
  | { readonly type: "project" | "group"; readonly id: number }
  | { readonly type: "project" | "group"; readonly path: string }
  | { readonly type: "project" | "group"; readonly external_id: string }
  | { readonly type: "user" | "instance" };

export type Question =
  /** Raw permissions, all of them needed. */
  | { readonly permissions: readonly string[]; readonly boundary: Boundary }
  /** An operation that config/apis declares by name. */
  | {
      readonly api: string;
      readonly operation: { readonly kind: string; readonly name: string };
      /** A skip takes none, and nor does a whole list. */
      readonly boundary?: Boundary;
    }
  /** A call to an API in config/apis. `path` is as it was sent: not decoded, and with its query. */
  | { readonly api: string; readonly request: { readonly method: string; readonly path: string } };

/** Who is calling your service. */
export interface Caller {
  /** Undefined when the request has none. */
  readonly token: string | undefined;
  /** The client's IP address. Without it, a token that is limited to addresses is refused. */
  readonly address?: string | undefined;
}

export interface User {
  readonly id: number;
  readonly username: string;
  readonly name: string;
  /** Your own id for the user, if you gave one to the directory. */
  readonly external_id: string | null;
}

export interface Allowed {
  readonly allowed: true;
  /** Null for an anonymous caller, whom a public place or an open operation lets in. */
  readonly user: User | null;
  /** Where an operation of an API was allowed. Look records up inside it. */
  readonly boundary?: PermittedPlace | { readonly type: "user" | "instance" };
  /** The operation is a list, which must be filtered to the places where the token holds these permissions. */
  readonly each_row?: { readonly type: "project" | "group"; readonly permissions: readonly string[] };
  /** Those places. Only the middleware fills it in. */
  readonly places?: readonly PermittedPlace[];
}

export interface Refused {
  readonly allowed: false;
  /** The HTTP status to answer with. */
  readonly status: number;
  /** One of Scopewright's reasons, or `unavailable` when no decision could be had. */
  readonly reason: string;
  readonly message: string;
  /** The assignable permissions that the token lacks. */
  readonly missing: readonly string[];
  /** Where the token's owner can grant them. */
  readonly fix_url?: string;
  /** Seconds, when the token is past its rate limit. */
  readonly retry_after?: number;
}

export type Verdict = Allowed | Refused;

export interface PermittedPlace {
  readonly type: "project" | "group";
  readonly id: number;
  readonly path: string;
  readonly external_id: string | null;
}
