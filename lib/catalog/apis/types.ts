import type { DeclaredOperation } from "@/lib/catalog/types";

export const HTTP_METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"] as const;

/** How a URL names a project or group. Never guessed, so that a group called "42" is not taken for id 42. */
export const BOUNDARY_KEYS = ["path", "id", "external_id"] as const;
export type BoundaryKey = (typeof BOUNDARY_KEYS)[number];

/** One segment of a path template: a literal, or a parameter with any text around it, as in `{repo}.git`. */
export interface TemplatePart {
  /** The whole text of a literal. */
  readonly prefix: string;
  readonly param: string | null;
  readonly suffix: string;
  /** `{name*}`, which takes one or more segments. */
  readonly many: boolean;
}

export interface PathTemplate {
  readonly parts: readonly TemplatePart[];
  readonly trailingSlash: boolean;
}

export interface PlaceSource {
  readonly type: "project" | "group";
  readonly by: BoundaryKey;
  /** A template over path parameters, such as `{org}/{repo}`; or the name of a query parameter. */
  readonly from: { readonly template: string } | { readonly query: string };
}

export type BoundarySource = PlaceSource | { readonly type: "user" | "instance" };

interface Common extends DeclaredOperation {
  readonly api: string;
  /** Unique in the catalog: `git: GET /{repo*}.git/info/refs?service=git-upload-pack`, `shop: mutation Refund`. */
  readonly name: string;
  readonly summary: string;
  /** With a skip there are no permissions and no boundary types. */
  readonly skip: { readonly callers: "anyone" | "token"; readonly because: string } | null;
  /** A list whose rows are each their own boundary. `by` is how forward auth names the permitted ones. */
  readonly eachRow: Pick<PlaceSource, "type" | "by"> | null;
}

export interface RestOperation extends Common {
  readonly form: "rest";
  readonly method: string;
  /** With the API's `base_path`. */
  readonly path: string;
  readonly template: PathTemplate;
  /** Query parameters that must have these values. */
  readonly query: Readonly<Record<string, string>>;
  /** The path parameters that may hold `%2F`. */
  readonly encodedSlashes: readonly string[];
  /** In priority order. */
  readonly boundaries: readonly BoundarySource[];
}

/** The service names the operation and its boundary when it asks. */
export interface NamedOperation extends Common {
  readonly form: "named";
  readonly kind: string;
  readonly ownName: string;
}

export type OutsideOperation = RestOperation | NamedOperation;

/** An API that runs elsewhere. This server decides its calls, and serves none. */
export interface OutsideApi {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** The scheme that forward auth offers on a 401. */
  readonly challenge: "bearer" | "basic";
  readonly operations: readonly OutsideOperation[];
}

export interface PlaceReference {
  readonly type: "project" | "group";
  readonly by: BoundaryKey;
  readonly value: string;
  /** The operation also takes the user boundary, which this is if it holds the caller's own username. */
  readonly orOwnNamespace?: boolean;
}

export type OutsideBoundary = PlaceReference | { readonly type: "user" | "instance" };
