import { z } from "zod";
import { ruleFields } from "@/lib/api/rules/denial-detail";
import { fixUrl } from "@/lib/api/usage/fix-url";
import { sayIn } from "@/lib/catalog/words";
import type { Place } from "@/lib/directory/places";
import { credentialDenial } from "@/lib/policy/decide";
import { bundlesGranting } from "@/lib/policy/missing";
import type { Denial, DenialReason } from "@/lib/policy/types";
import type { Asking, Judgement } from "./judge";

export const placeSchema = z.object({
  type: z.enum(["project", "group"]),
  id: z.int(),
  path: z.string(),
  external_id: z.string().nullable(),
});

export const placeJson = ({ type, id, fullPath, externalId }: Place): z.output<typeof placeSchema> => ({
  type,
  id,
  path: fullPath,
  external_id: externalId,
});

export const verdictSchema = z.object({
  allowed: z.boolean(),
  reason: z.string().nullable(),
  status: z.int().describe("The HTTP status that the service should answer with."),
  message: z.string(),
  missing: z.array(z.string()).describe("The assignable permissions that the token lacks."),
  user: z
    .object({ id: z.int(), username: z.string(), name: z.string(), external_id: z.string().nullable() })
    .nullable(),
  fix_url: z.string().optional().describe("Where the token's owner can grant them."),
  boundary: z
    .union([placeSchema, z.object({ type: z.enum(["user", "instance"]) })])
    .optional()
    .describe("Where an operation was allowed."),
  each_row: z
    .object({ type: z.enum(["project", "group"]), permissions: z.array(z.string()) })
    .optional()
    .describe("The operation is a list, which the service must filter by these."),
});
export type Verdict = z.output<typeof verdictSchema>;

const REFUSALS: Record<DenialReason, readonly [status: number, message: string]> = {
  malformed_token: [401, "The token is malformed. It may have been cut short."],
  unknown_token: [401, "This needs a valid token."],
  expired: [401, "The token is expired. Create a new one."],
  revoked: [401, "The token was revoked. Create a new one."],
  paused: [401, "The token is paused. Its owner can resume it."],
  owner_blocked: [401, "The token's owner is blocked."],
  ip_not_allowed: [403, "The call came from an address that the token does not allow."],
  feature_disabled: [403, "An admin has switched off this feature, or this kind of token."],
  rate_limited: [429, "The token is past its rate limit."],
  undeclared_operation: [403, "The operation needs a permission that the catalog does not define."],
  not_found: [404, "404 Not Found"],
  policy_violation: [403, "A rule forbids this."],
  pending_approval: [403, "The token waits for approval."],
  outside_boundary: [403, "None of the token's scopes covers this."],
  missing_permission: [403, "The token lacks a permission here."],
  role_too_low: [403, "The role of the token's owner does not allow this, and a token never exceeds its owner."],
};

function userOf({ caller, now }: Asking): Verdict["user"] {
  if (caller.kind !== "token" || credentialDenial(caller, now)) return null;
  const { id, username, name, externalId } = caller.user;
  return { id, username, name, external_id: externalId };
}

function refusal(asking: Asking, denial: Denial, boundary: Judgement["boundary"]): Verdict {
  const { catalog, caller, origin } = asking;
  const [status, usual] = REFUSALS[denial.reason];
  const fix_url = fixUrl(origin, caller, denial);
  const bundles = fix_url && boundary ? bundlesGranting(catalog, denial.lacking, boundary.type) : [];
  const needs = bundles.length > 0 ? ` It needs ${bundles.map(({ title }) => title).join(", ")}.` : "";
  return {
    allowed: false,
    reason: denial.reason,
    status,
    message: sayIn(catalog.site.words, ruleFields(denial).detail ?? usual) + needs,
    missing: bundles.map(({ name }) => name),
    user: userOf(asking),
    fix_url,
  };
}

function describe(asking: Asking, { question, decision, boundary }: Judgement): Verdict {
  const { unmatched, operation, eachRow, permissions } = question;
  if (!decision.allowed) {
    const verdict = refusal(asking, decision, boundary);
    // No token would mend such a request, so it is not answered with "sign in".
    const isExplained =
      decision.reason === "undeclared_operation" ||
      (asking.caller.kind === "anonymous" && unmatched?.reason !== "undeclared_operation");
    return unmatched && isExplained
      ? { ...verdict, status: 403, reason: unmatched.reason, message: unmatched.message }
      : verdict;
  }
  return {
    allowed: true,
    reason: null,
    status: 200,
    message: "OK",
    missing: [],
    user: userOf(asking),
    boundary: operation && boundary ? ("id" in boundary ? placeJson(boundary) : boundary) : undefined,
    each_row: eachRow ? { type: eachRow.type, permissions: [...permissions] } : undefined,
  };
}

/** A refusal is returned and not thrown, so the metrics learn of it here. */
export function verdictOf(asking: Asking, judgement: Judgement): Verdict {
  const verdict = describe(asking, judgement);
  if (asking.trace && verdict.reason) asking.trace.reason ??= verdict.reason;
  return verdict;
}
