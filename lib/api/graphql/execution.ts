import DataLoader from "dataloader";
import { Denied } from "@/lib/api/denials";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { RequestContext } from "@/lib/api/route";
import { findPlaces, type Place } from "@/lib/directory/places";
import type { Boundary, Decision } from "@/lib/policy/types";
import { Budget } from "./limits/budget";

/** What a resolver gets: a route's context, with the boundary on which its own field was allowed. */
export interface FieldContext extends RequestContext {
  readonly execution: Execution;
}

/** The visibility is part of it, because a snippet is judged as if its project had the snippet's. */
const keyOf = (boundary: Boundary | null): string =>
  boundary && "id" in boundary ? `${boundary.id} ${boundary.visibility} ${boundary.accessLevel}` : `${boundary?.type}`;

/** The state of one GraphQL request. Nothing in it outlives the request. */
export class Execution {
  readonly budget = new Budget();
  readonly #decisions = new Map<string, Decision>();
  readonly #loaders = new Map<string, unknown>();
  readonly #contexts = new Map<string | undefined, Map<FoundBoundary | null, FieldContext>>();

  constructor(readonly request: RequestContext) {}

  /** The request's `check`, asked once for each question. It logs nothing. */
  check(permissions: readonly string[], boundary: Boundary | null): Decision {
    const key = `${permissions.toSorted().join()} ${keyOf(boundary)}`;
    const decision = this.#decisions.get(key) ?? this.request.unnoted.check(permissions, boundary);
    this.#decisions.set(key, decision);
    return decision;
  }

  require(permissions: readonly string[], boundary: Boundary | null, operation?: string): void {
    const decision = this.check(permissions, boundary);
    this.request.count(decision, boundary, permissions, operation);
    if (!decision.allowed) throw new Denied(decision, this.request.caller, boundary);
  }

  /** Gathers the loads of one tick into one call of `loadAll`. The name must say all that `loadAll` depends on. */
  loader<Key, Value>(name: string, loadAll: (keys: readonly Key[]) => Promise<Value[]>): DataLoader<Key, Value> {
    if (!this.#loaders.has(name)) this.#loaders.set(name, new DataLoader(loadAll));
    return this.#loaders.get(name) as DataLoader<Key, Value>;
  }

  /** By id or by full path, with the caller's role. Finding one does not mean that they may see it. */
  place(reference: number | string): Promise<Place | null> {
    const { db, viewer } = this.request;
    const key = typeof reference === "string" ? reference.toLowerCase() : reference;
    return this.loader("places", async (keys: readonly (number | string)[]) => {
      const places = await findPlaces(db, viewer?.id ?? null, keys);
      return keys.map((each) => places.find(({ id, fullPath }) => [id, fullPath.toLowerCase()].includes(each)) ?? null);
    }).load(key);
  }

  /** Around each mutation, which may change what was loaded. */
  forget(): void {
    this.#decisions.clear();
    this.#loaders.clear();
  }

  /** `operation` is the name under which the resolver's own questions are logged. */
  contextAt(boundary: FoundBoundary | null, operation?: string): FieldContext {
    const contexts = this.#contexts.get(operation) ?? new Map<FoundBoundary | null, FieldContext>();
    const known = contexts.get(boundary);
    if (known) return known;
    const { counter, unnoted } = this.request;
    const own: Partial<FieldContext> = {
      execution: this,
      unnoted: { ...unnoted, check: (permissions, at = boundary) => this.check(permissions, at) },
      check: (permissions, at = boundary) => {
        const decision = this.check(permissions, at);
        if (decision.allowed && at) counter.relied(permissions, at, operation);
        return decision;
      },
      require: (permissions, at = boundary) => this.require(permissions, at, operation),
      permitted: (type, permissions) => {
        counter.listed(permissions, type, boundary, operation);
        return unnoted.permitted(type, permissions);
      },
      ...(boundary && { boundary }),
      ...(boundary && "id" in boundary && { place: boundary }),
    };
    // Inherited, not copied: the request's getters throw where they do not apply.
    const context: FieldContext = Object.create(this.request, Object.getOwnPropertyDescriptors(own));
    this.#contexts.set(operation, contexts.set(boundary, context));
    return context;
  }
}
