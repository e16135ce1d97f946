import { and, eq, isNotNull, type SQL, sql } from "drizzle-orm";
import { boundaryOptionsOf, boundaryParamsOf } from "@/lib/api/authorization";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import { type Operation, operationsOf } from "@/lib/api/operations";
import { pathParamsOf, type RequestContext } from "@/lib/api/route";
import { outsideOperations } from "@/lib/catalog/apis/operations";
import type { OutsideOperation } from "@/lib/catalog/apis/types";
import type { DeclaredOperation } from "@/lib/catalog/types";
import { sayIn } from "@/lib/catalog/words";
import { places } from "@/lib/db/schema/directory";
import { accessLevelOf, atOrBelow, listPlaces, type Place } from "@/lib/directory/places";
import { isVisible } from "@/lib/policy/roles";
import type { Person } from "@/lib/policy/types";
import type { GrantPart } from "@/lib/tokens/grant-parts";
import type { Subject } from "./token-calls";

/** A GET, or a question to the check route, so that trying it changes nothing. */
export interface ExampleCall {
  readonly summary: string;
  readonly path: string;
  /** JSON to POST. */
  readonly body?: string;
}

export interface TokenExamples {
  readonly allowed: ExampleCall;
  readonly refused: ExampleCall;
}

interface Candidate {
  readonly operation: DeclaredOperation;
  readonly boundary: FoundBoundary;
  readonly call: ExampleCall;
}

const PLACES_TRIED = 20;

const SHOW_SELF: ExampleCall = { summary: "Show the calling token", path: "/api/v4/personal_access_tokens/self" };
const SHOW_SESSION: ExampleCall = { summary: "Act as your browser session", path: "/api/v1/session" };

/** The operation's path on this boundary, unless it needs anything more, such as a job's id. */
function pathOn({ route }: Operation, boundary: FoundBoundary): string | undefined {
  const [option] = boundaryOptionsOf(route.authorization);
  if (route.method !== "GET" || option?.boundaryType !== boundary.type) return undefined;
  const names = pathParamsOf(route.path);
  const id = "fullPath" in boundary ? encodeURIComponent(boundary.fullPath) : undefined;
  if (names.length !== (id ? 1 : 0) || !names.every((name) => boundaryParamsOf(option).includes(name)))
    return undefined;
  if (route.params?.safeParse(Object.fromEntries(names.map((name) => [name, id]))).success === false) return undefined;
  return route.base + route.path.replace(/:\w+/, id ?? "");
}

/** A few real places that the part covers. */
async function placesIn(
  { db }: RequestContext,
  user: Person,
  part: Pick<GrantPart, "access" | "places">,
): Promise<Place[]> {
  const groupIds = part.places.filter((place) => place.type === "group").map((group) => group.id);
  const where: Partial<Record<GrantPart["access"], SQL>> = {
    selected_memberships: groupIds.length > 0 ? and(eq(places.type, "project"), atOrBelow(groupIds)) : undefined,
    personal_projects: eq(places.ownerUserId, user.id),
    all_memberships: user.admin ? sql`true` : isNotNull(accessLevelOf(user.id)),
  };
  const condition = where[part.access];
  const below = condition ? (await listPlaces(db, user.id, condition, { page: 1, per_page: PLACES_TRIED })).items : [];
  return [...part.places.slice(0, PLACES_TRIED), ...below.filter((place) => isVisible(user, place))];
}

/** This server does not serve an outside operation, so the example asks about it as the outside service would. */
function questionOn({ permissions, summary, name }: OutsideOperation, boundary: FoundBoundary): ExampleCall {
  const named = "fullPath" in boundary ? { type: boundary.type, id: boundary.fullPath } : boundary;
  return {
    summary: `Ask about “${summary || name}”`,
    path: "/api/v1/check",
    body: JSON.stringify({ permissions, boundary: named }),
  };
}

/** One call that the token can really make and one that it cannot, each chosen by the real decision. */
export async function examplesFor(
  context: RequestContext,
  { user, decideFor }: Subject,
  parts: readonly GrantPart[],
): Promise<TokenExamples> {
  const boundaries: FoundBoundary[] = [];
  // A legacy token has no parts, and reaches wherever its owner does.
  const reached =
    parts.length > 0 ? parts.slice(0, PLACES_TRIED) : [{ access: "all_memberships" as const, places: [] }];
  for (const part of reached) boundaries.push(...(await placesIn(context, user, part)));
  boundaries.push({ type: "user" }, { type: "instance" });

  const { catalog, services } = context;
  const served = operationsOf(services.routes);
  const outside = outsideOperations(catalog).filter(({ permissions }) =>
    permissions.every((name) => catalog.raw.has(name)),
  );

  function* servedCalls(): Generator<Candidate> {
    for (const boundary of boundaries)
      for (const operation of served) {
        const path = pathOn(operation, boundary);
        if (path)
          yield { operation, boundary, call: { summary: sayIn(catalog.site.words, operation.route.summary), path } };
      }
  }
  function* questions(): Generator<Candidate> {
    for (const boundary of boundaries)
      for (const operation of outside.filter(({ boundaryTypes }) => boundaryTypes.includes(boundary.type)))
        yield { operation, boundary, call: questionOn(operation, boundary) };
  }
  // Without the sample API, the user's own operations are what a token is for.
  function first(fits: (candidate: Candidate) => boolean): ExampleCall | undefined {
    for (const candidates of catalog.site.sampleApi ? [servedCalls, questions] : [questions, servedCalls])
      for (const candidate of candidates()) if (fits(candidate)) return candidate.call;
    return undefined;
  }

  // A call that anyone could make shows nothing about the token.
  const showsGrant = ({ operation, boundary }: Candidate): boolean =>
    decideFor(operation, "visibility" in boundary ? { ...boundary, visibility: "private" } : boundary).allowed;
  return {
    allowed: first(showsGrant) ?? SHOW_SELF,
    refused: first(({ operation, boundary }) => !decideFor(operation, boundary).allowed) ?? SHOW_SESSION,
  };
}
