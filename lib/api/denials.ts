import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import { sayIn } from "@/lib/catalog/words";
import { bundlesGranting } from "@/lib/policy/missing";
import { legacyScopeHolds } from "@/lib/policy/scopes";
import { tokenTypeOf } from "@/lib/policy/switches";
import type { Boundary, Caller, Denial } from "@/lib/policy/types";
import { conditionResponse } from "./condition-denials";
import { ruleFields } from "./rules/denial-detail";
import { type FixFields, fixFields } from "./usage/fix-url";

/** Thrown to end a request with a denial. */
export class Denied extends Error {
  constructor(
    readonly denial: Denial,
    readonly caller: Caller,
    readonly boundary: Boundary | null,
  ) {
    super(denial.reason);
  }
}

const INVALID_TOKEN = {
  expired: "Token is expired. Create a new one.",
  revoked: "Token was revoked. Create a new one.",
  paused: "Token is paused. Its owner can resume it.",
  owner_blocked: "The token's owner is blocked.",
};

/** With nothing lacking, it is sudo that was refused. */
function legacyScopeDenial(catalog: Catalog, { reason, lacking }: Denial, caller: Caller, fix: FixFields): Response {
  const type = "user" in caller ? tokenTypeOf(caller.user) : "personal";
  const scope = [...catalog.legacyScopes.values()]
    .filter((each) => each.tokenTypes.includes(type))
    .filter((each) =>
      lacking.length > 0
        ? lacking.every((permission) => legacyScopeHolds(each, type, permission))
        : each.unlocks === "sudo",
    )
    .map(({ name }) => name)
    .join(" ");
  return Response.json(
    {
      error: "insufficient_scope",
      error_description: "The request requires higher privileges than provided by the access token.",
      scope,
      reason,
      ...fix,
    },
    { status: 403, headers: { "WWW-Authenticate": `Bearer error="insufficient_scope", scope="${scope}"` } },
  );
}

function granularScopeDenial(
  catalog: Catalog,
  { reason, lacking }: Denial,
  type: BoundaryType,
  fix: FixFields,
): Response {
  const bundles = bundlesGranting(catalog, lacking, type);
  const missing = bundles.map((bundle) => bundle.name);
  const titles = [...new Set(bundles.map((bundle) => bundle.title))].sort().join(", ");
  const place = type === "project" || type === "group" ? `this ${type}` : `the ${type} boundary`;
  const cause =
    reason === "outside_boundary"
      ? `None of the token's scopes covers ${place}.`
      : `The token covers ${place}, but lacks a permission there.`;
  return Response.json(
    {
      error: "insufficient_granular_scope",
      error_description: `Access denied: This operation requires a fine-grained personal access token with the following ${type} permissions: [${titles}].`,
      reason,
      missing,
      detail:
        missing.length > 0
          ? sayIn(catalog.site.words, cause)
          : "The catalog offers no permission that grants this operation.",
      ...fix,
    },
    { status: 403, headers: { "X-Accepted-Permissions": missing.join(", ") } },
  );
}

function roleDetail(catalog: Catalog, { lacking }: Denial, type: BoundaryType | undefined): string {
  const { words } = catalog.site;
  if (type === "user") return sayIn(words, "The bot of a group or project token cannot do this.");
  const roles =
    type === "project" || type === "group"
      ? [...catalog.roles.values()].filter((role) => lacking.every((name) => role.permissions[type].has(name)))
      : [];
  if (roles.length === 0) return "Only an admin may do this, and a token never exceeds its owner.";
  return `This needs one of these roles on ${sayIn(words, `the ${type}`)}, and a token never exceeds its owner: ${roles.map((role) => role.title).join(", ")}.`;
}

/** GitLab's status and fields for each denial, with our `reason` beside them. */
export function denialResponse(catalog: Catalog, { denial, caller, boundary }: Denied, origin: string): Response {
  const { reason } = denial;
  switch (reason) {
    case "malformed_token":
    case "unknown_token":
      return Response.json(
        { message: "401 Unauthorized", reason },
        { status: 401, headers: { "WWW-Authenticate": "Bearer" } },
      );
    case "expired":
    case "revoked":
    case "paused":
    case "owner_blocked":
      return Response.json(
        { error: "invalid_token", error_description: INVALID_TOKEN[reason], reason },
        { status: 401, headers: { "WWW-Authenticate": 'Bearer error="invalid_token"' } },
      );
    case "ip_not_allowed":
    case "feature_disabled":
    case "rate_limited":
      return conditionResponse(catalog, denial, caller);
    case "policy_violation":
    case "pending_approval": {
      const fields = ruleFields(denial);
      const detail = fields.detail && sayIn(catalog.site.words, fields.detail);
      return Response.json({ message: "403 Forbidden", reason, ...fields, detail }, { status: 403 });
    }
    case "not_found":
      return Response.json({ message: "404 Not Found", reason }, { status: 404 });
    case "undeclared_operation":
      return Response.json({ message: "403 Forbidden", reason }, { status: 403 });
    case "role_too_low":
      return Response.json(
        { message: "403 Forbidden", reason, detail: roleDetail(catalog, denial, boundary?.type) },
        { status: 403 },
      );
    case "outside_boundary":
    case "missing_permission": {
      const fix = fixFields(origin, caller, denial, boundary);
      if (!boundary || (caller.kind === "token" && caller.token.grant.kind === "legacy"))
        return legacyScopeDenial(catalog, denial, caller, fix);
      return granularScopeDenial(catalog, denial, boundary.type, fix);
    }
  }
}
