import type { User } from "@/lib/db/schema/directory";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { decide } from "@/lib/policy/decide";
import type { Caller } from "@/lib/policy/types";
import type { CountDecision } from "./count-decisions";
import { Denied } from "./denials";
import type { FoundBoundary } from "./find-boundary";
import type { RequestContext } from "./route";
import type { Services } from "./services";

interface Facts {
  readonly caller: Caller<User>;
  readonly boundary: FoundBoundary | null;
  readonly address: string | null;
  readonly origin: string;
  readonly headers: Headers;
  readonly secret: string | undefined;
  readonly now: Date;
  readonly count: CountDecision;
}

export function requestContext(
  services: Services,
  { caller, boundary, address, origin, headers, secret, now, count }: Facts,
): RequestContext {
  const { db, catalog } = services;
  const viewer = "user" in caller ? caller.user : null;
  const check: RequestContext["check"] = (permissions, at = boundary) =>
    decide({ catalog, caller, requirement: { permissions }, boundary: at, now });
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
    check,
    count,
    require(permissions, at = boundary) {
      const decision = check(permissions, at);
      count(decision, at);
      if (!decision.allowed) throw new Denied(decision, caller, at);
    },
    permitted: (type, permissions) => permittedPlaces({ catalog, caller, permissions, type, now }),
  };
}
