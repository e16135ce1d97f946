import type { SQL } from "drizzle-orm";
import type { GraphQLSchema } from "graphql";
import type { z } from "zod";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { Page } from "@/lib/db/page";
import type { User } from "@/lib/db/schema/directory";
import type { Place } from "@/lib/directory/places";
import { parseInput } from "@/lib/errors/parse";
import type { Actor } from "@/lib/governance/audit";
import type { Boundary, Caller, Decision, PlaceType } from "@/lib/policy/types";
import type { Authorization, RawParams } from "./authorization";
import type { FurtherNeeds } from "./calls/further-needs";
import type { DecisionCounter } from "./count-decisions";
import type { FoundBoundary } from "./find-boundary";
import type { Services } from "./services";
import type { Trace } from "./trace";

export type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";

/** What a handler gets, once the decision has allowed the request. */
export interface RequestContext {
  readonly services: Services;
  readonly db: Database;
  readonly catalog: Catalog;
  readonly now: Date;
  /** This server's address as the caller knows it, with no trailing slash. */
  readonly origin: string;
  readonly headers: Headers;
  /** Absent where no server of ours runs. A handler that answers with a refusal, and throws none, sets its `reason`. */
  readonly trace?: Trace;
  /** The secret that the request carries. Never store or log it. */
  readonly secret: string | undefined;
  readonly caller: Caller<User>;
  readonly actor: Actor;
  /** Null for an anonymous caller on a public place. */
  readonly viewer: User | null;
  /** Reading this answers 401 to an anonymous caller. */
  readonly user: User;
  /** The authorized boundary. Look children up inside it, never by their id alone. */
  readonly boundary: FoundBoundary;
  /** The same, on a route whose boundary is always a project or group. */
  readonly place: Place;
  /**
   * A further decision for this caller; on the authorized boundary unless another is given. An allow is logged as
   * something that the token relies on, and a denial is not logged.
   */
  check(permissions: readonly string[], boundary?: Boundary | null): Decision;
  /** Like `check`, but a denial ends the request. */
  require(permissions: readonly string[], boundary?: Boundary | null): void;
  /**
   * The condition on `places` that keeps the rows where `check` would allow. The token is logged as relying on the
   * permissions at and below the authorized place, or everywhere if there is none. A list that reaches upward must use
   * `unnoted`, and name the places that it showed with `counter.relied`.
   */
  permitted(type: PlaceType, permissions: readonly string[]): SQL;
  /** The same questions, left out of the log: for what would be allowed, or for a handler that logs more exactly. */
  readonly unnoted: Pick<RequestContext, "check" | "permitted">;
  /** Logs a decision that answers this call. The operation is a declared name, never a URL; by default the route's. */
  readonly count: DecisionCounter["decided"];
  readonly counter: DecisionCounter;
}

type Reply<Body> = Response | (Body extends readonly (infer Item)[] ? readonly Item[] | Page<Item> : Body);

interface Declaration {
  readonly method: Method;
  /** Below the API's base: `/projects/:id/jobs`. */
  readonly path: string;
  /** Starts with a verb: "List a project's jobs". The wizard shows it. */
  readonly summary: string;
  readonly authorization: Authorization;
  /** What the handler asks for besides. It enforces nothing: suggestions and "Would this work?" read it. */
  readonly furtherNeeds?: FurtherNeeds;
  /** On the routes that serve GraphQL. */
  readonly graphqlSchema?: GraphQLSchema;
  /** Of a success. Default: 201 for POST, 204 for DELETE, else 200. */
  readonly status?: 200 | 201 | 202 | 204;
  /** Parameters that make a call succeed, ids aside. The OpenAPI document shows them, and the route test sends them. */
  readonly example?: RawParams;
  /** Only the pages call it: it is no public interface, and is left out of the OpenAPI document and the reference. */
  readonly internal?: boolean;
  /** It neither shows nor copies any token's last use, so it need not wait until those are written. */
  readonly ignoresLastUse?: boolean;
  /**
   * Sees a secret before the decision does, dead or alive, and may answer in its place. It must grant nothing by itself:
   * it is for the few routes that owe a dead secret more than a plain refusal.
   */
  readonly intercept?: (context: RequestContext, body: RawParams) => Promise<Response | undefined>;
}

export interface Route extends Declaration {
  readonly base: string;
  readonly status: 200 | 201 | 202 | 204;
  readonly params?: z.ZodObject;
  readonly returns?: z.ZodType;
  run(context: RequestContext, params: RawParams): Promise<unknown>;
}

const DEFAULT_STATUS = { GET: 200, POST: 201, PUT: 200, PATCH: 200, DELETE: 204 } as const;

/** The one way to make a route. The declaration gives enforcement, validation, types, OpenAPI and the reference page. */
export function route<
  Params extends z.ZodObject = z.ZodObject<Record<never, never>>,
  Returns extends z.ZodType = z.ZodUnknown,
>(
  declaration: Declaration & {
    readonly base?: "/api/v4" | "/api/v1" | "/api";
    readonly params?: Params;
    readonly returns?: Returns;
    readonly handle: (
      context: RequestContext & { readonly params: z.output<Params> },
    ) => Reply<z.output<Returns>> | Promise<Reply<z.output<Returns>>>;
  },
): Route {
  const { handle, base = "/api/v4", status = DEFAULT_STATUS[declaration.method], ...rest } = declaration;
  return {
    ...rest,
    base,
    status,
    async run(context, raw) {
      const params = (declaration.params ? parseInput(declaration.params, raw) : {}) as z.output<Params>;
      // Assigned, not spread: spreading would read the getters, which throw where they do not apply.
      return handle(Object.assign(context, { params }));
    },
  };
}

/** `POST /api/v4/projects/:id/jobs/:job_id/retry` */
export const routeName = ({ method, base, path }: Route): string => `${method} ${base}${path}`;

export const pathParamsOf = (path: string): string[] =>
  path.split("/").flatMap((segment) => (segment.startsWith(":") ? segment.slice(1) : []));

/** Hono takes the first match, so `/runners/all` must come before `/runners/:id`. */
export const inMatchingOrder = (routes: readonly Route[]): Route[] =>
  routes.toSorted((a, b) => pathParamsOf(a.path).length - pathParamsOf(b.path).length);
