import type { GraphQLNamedType } from "graphql";
import type { FurtherNeeds } from "@/lib/api/calls/further-needs";
import type { Execution } from "@/lib/api/graphql/execution";
import type { Directive } from "./directive";

/** Finds the record that a global id names. Null for a malformed id, another model's, or one of nothing. */
export type Locator<T extends object = object> = (execution: Execution, id: string) => Promise<T | null>;

/** What this folder's helpers note on a type or field, for enforcement and the limits to read. */
export interface Marks {
  readonly directive?: Directive;
  /** On a field: what its resolver asks for besides. */
  readonly furtherNeeds?: FurtherNeeds;
  /** The kinds of type that need no directive. */
  readonly role?: "payload" | "wrapper" | "permission_metadata";
  /** On a connection: the type of its nodes. */
  readonly node?: GraphQLNamedType;
  /** On a global id's scalar. */
  readonly locate?: Locator;
  /** On a field: it runs queries of its own each time it is resolved. */
  readonly queries?: boolean;
  /** On a connection field that never holds a full page. */
  readonly mostRows?: number;
}

export interface Marked {
  readonly extensions: Readonly<Record<string, unknown>>;
}

export const marked = (marks: Marks): { scopewright: Marks } => ({ scopewright: marks });

export const marksOf = (owner: Marked | undefined): Marks => (owner?.extensions.scopewright as Marks | undefined) ?? {};

export const directiveOf = (owner: Marked | undefined): Directive | undefined => marksOf(owner).directive;
