import type { User } from "@/lib/db/schema/directory";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { decide } from "@/lib/policy/decide";
import type { Caller } from "@/lib/policy/types";
import type { DecisionCounter } from "./count-decisions";
import { Denied } from "./denials";
import type { FoundBoundary } from "./find-boundary";
import type { RequestContext } from "./route";
import type { Services } from "./services";
import type { Trace } from "./trace";

interface Facts {
  readonly caller: Caller<User>;
  readonly boundary: FoundBoundary | null;
  readonly address: string | null;
  readonly origin: string;
  readonly headers: Headers;
  readonly secret: string | undefined;
  readonly now: Date;
  readonly counter: DecisionCounter;
  readonly trace?: Trace;
}

export function requestContext(
  services: Services,
  { caller, boundary, address, origin, headers, secret, now, counter, trace }: Facts,
): RequestContext {
  const { db, catalog } = services;
  const viewer = "user" in caller ? caller.user : null;
  const unnoted: RequestContext["unnoted"] = {
    check: (permissions, at = boundary) => decide({ catalog, caller, requirement: { permissions }, boundary: at, now }),
    permitted: (type, permissions) => permittedPlaces({ catalog, caller, permissions, type, now }),
  };
  const tokenId = caller.kind === "token" ? caller.token.id : null;
  const sudoBy = caller.kind === "token" ? caller.sudoBy : undefined;
  return {
    services,
    db,
    catalog,
    now,
    origin,
    headers,
    secret,
    caller,
    viewer,
    actor: {
      via: tokenId === null ? "browser" : "api",
      userId: (sudoBy ?? viewer)?.id ?? null,
      tokenId,
      actedAsUserId: sudoBy && viewer?.id,
      address,
      now,
    },
    get user() {
      if (!viewer) throw new Denied({ allowed: false, reason: "unknown_token", lacking: [] }, caller, boundary);
      return viewer;
    },
    get boundary() {
      if (!boundary) throw new Error("This route declares no single boundary.");
      return boundary;
    },
    get place() {
      if (!boundary || !("id" in boundary)) throw new Error("This route's boundary is not a project or group.");
      return boundary;
    },
    unnoted,
    counter,
    trace,
    count: (decision, at, permissions, operation) => counter.decided(decision, at, permissions, operation),
    check(permissions, at = boundary) {
      const decision = unnoted.check(permissions, at);
      if (decision.allowed && at) counter.relied(permissions, at);
      return decision;
    },
    require(permissions, at = boundary) {
      const decision = unnoted.check(permissions, at);
      counter.decided(decision, at, permissions);
      if (!decision.allowed) throw new Denied(decision, caller, at);
    },
    permitted(type, permissions) {
      counter.listed(permissions, type, boundary);
      return unnoted.permitted(type, permissions);
    },
  };
}
