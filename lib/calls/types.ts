/** Null is JSON's. A placeholder reads `:name`. */
export type ParamValue = string | null | readonly string[];
export type Params = Readonly<Record<string, ParamValue>>;

export interface HttpCall {
  readonly kind: "http";
  /** The name of an outside API. Null for this server's own. */
  readonly api: string | null;
  readonly method: string;
  /** In full, and still percent-encoded. */
  readonly path: string;
  readonly params: Params;
}

export interface GraphqlField {
  /** From 0, at the root. Its parent is the nearest field before it that is less deep. */
  readonly depth: number;
  readonly name: string;
  /** The type condition of the fragment that it stands in. */
  readonly on?: string;
  /** With the fields of `input` lifted out. */
  readonly args?: Params;
}

/** One operation, with its fragments and variables written out. */
export interface GraphqlCall {
  readonly kind: "graphql";
  readonly operation: "query" | "mutation";
  readonly fields: readonly GraphqlField[];
}

/** An operation of an outside API that has a name instead of a path. */
export interface NamedCall {
  readonly kind: "named";
  readonly api: string;
  readonly operation: string;
  readonly name: string;
  readonly place: string | null;
}

export interface DenialCall {
  readonly kind: "denial";
  /** Assignable names. */
  readonly missing: readonly string[];
  readonly boundaryType: "project" | "group" | "user" | "instance" | null;
  readonly place: string | null;
}

/** All that is kept of a call. It holds no secret, and nothing else leaves the browser. */
export type Call = HttpCall | GraphqlCall | NamedCall | DenialCall;

export interface Origin {
  /** From 1: a line of text, or an entry of a HAR or needs file. */
  readonly line: number;
  /** From a needs file. */
  readonly why?: string;
}

export interface ReadCall extends Origin {
  readonly call: Call;
  /** How many calls it stands for. They differ in nothing that a decision depends on. */
  readonly count: number;
}

export interface Unmatched {
  readonly line: number;
  /** With whatever could be a secret left out. */
  readonly text: string;
  readonly problem: string;
  readonly count: number;
}

export interface Reading {
  readonly calls: readonly ReadCall[];
  readonly unmatched: readonly Unmatched[];
  /** What a needs file says of its tool and its placeholders. */
  readonly tool?: { name?: string; description?: string; places?: Readonly<Record<string, string>> };
}

/** A path that some API serves. */
export interface Shape {
  readonly api: string | null;
  readonly method: string;
  /** What people leave off the front: `/api/v4`. */
  readonly base: string;
  /** Below the base. `:name` stands for one segment, and `*name` for one or more. */
  readonly path: string;
  /** The parameters that a decision depends on, in the path or not. */
  readonly params: readonly string[];
  /** The body can say where the call acts. */
  readonly bodyPicksPlace?: boolean;
}

/** What the server can answer for. Whatever fits none of it stays where it was read. */
export interface Vocabulary {
  readonly shapes: readonly Shape[];
  /** `query project` */
  readonly graphqlRoots: readonly string[];
  /** The arguments that a decision depends on. */
  readonly graphqlArguments: readonly string[];
  readonly named: readonly { readonly api: string; readonly operation: string; readonly name: string }[];
  readonly permissions: readonly { readonly name: string; readonly title: string }[];
}

/** A request as it was written, secrets and all. */
export interface WrittenRequest {
  readonly method: string;
  readonly target: string;
  /** Null when there is one that cannot be read here, such as a file. */
  readonly body?: string | null;
  readonly api?: string;
  /** It was recorded, not typed: its path is complete, and holds no placeholder. */
  readonly recorded?: boolean;
  readonly sudo?: boolean;
}
