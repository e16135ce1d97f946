import { GraphQLError } from "graphql";
import { Denied } from "@/lib/api/denials";
import { logFault } from "@/lib/api/errors";
import type { RequestContext } from "@/lib/api/route";
import { ruleFields } from "@/lib/api/rules/denial-detail";
import { fixFields } from "@/lib/api/usage/fix-url";
import { isOutage } from "@/lib/db/failures";
import { AppError } from "@/lib/errors/app-error";
import { bundlesGranting } from "@/lib/policy/missing";
import { legacyScopeHolds } from "@/lib/policy/scopes";
import { tokenTypeOf } from "@/lib/policy/switches";
import type { Boundary, Caller, Denial } from "@/lib/policy/types";
import type { Execution } from "./execution";

/** An error whose message is written for the caller. */
export class Refusal extends GraphQLError {
  constructor(message: string, reason: string, details: object = {}) {
    super(message, { extensions: { reason, ...details } });
  }
}

export const misdeclared = (message: string): Refusal => new Refusal(message, "undeclared_operation");
export const undeclared = (): Refusal =>
  misdeclared("Unable to determine boundaries and permissions for authorization");
export const unreachable = (): Refusal => new Refusal("404 Not Found", "not_found");

/** The same for what is absent and what is hidden. */
const noBoundary = (): Refusal => new Refusal("Unable to determine boundaries for authorization", "not_found");

const insufficient = (why: string, reason: string, details?: object): Refusal =>
  new Refusal(`Insufficient permissions: ${why}`, reason, details);

export function denial(
  { catalog, origin }: RequestContext,
  caller: Caller,
  refused: Denial,
  at: Boundary | null,
): Refusal {
  const { reason, lacking } = refused;
  const { detail, rule } = ruleFields(refused);
  if (detail) return insufficient(detail, reason, { rule });
  if (reason === "unknown_token") return insufficient("this needs a token or a signed-in user.", reason);
  if (reason === "feature_disabled") return insufficient("this feature is switched off for this token.", reason);
  if (reason === "not_found" || !at) return noBoundary();
  const bundles = bundlesGranting(catalog, lacking, at.type);
  const titles = bundles.map((bundle) => bundle.title).join(", ") || lacking.join(", ");
  const where = "id" in at ? `on this ${at.type}` : `at the ${at.type} boundary`;
  if (reason === "role_too_low") return insufficient(`your role does not give [${titles}] ${where}.`, reason);
  if (reason !== "missing_permission" && reason !== "outside_boundary")
    return insufficient(`this is refused ${where} (${reason}).`, reason);
  const fix = fixFields(origin, caller, refused, at);
  if (caller.kind === "token" && caller.token.grant.kind === "legacy" && reason === "missing_permission") {
    const type = tokenTypeOf(caller.user);
    const scopes = [...catalog.legacyScopes.values()]
      .filter((scope) => scope.tokenTypes.includes(type))
      .filter((scope) => lacking.every((permission) => legacyScopeHolds(scope, type, permission)))
      .map((scope) => scope.name);
    return insufficient(`the token needs one of the scopes [${scopes.join(", ")}].`, reason, { scopes, ...fix });
  }
  const missing = bundles.map((bundle) => bundle.name);
  return insufficient(`the token needs [${titles}] ${where}.`, reason, { missing, ...fix });
}

function refusalOf({ code, message, details }: AppError): Refusal {
  const reason = details.reason ?? code;
  if (code === "not_found" && !details.field) return noBoundary();
  if (reason === "not_owner") return insufficient("this belongs to someone else, or does not exist.", reason);
  if (code === "forbidden") return insufficient(message.replace(/^403 Forbidden - /, ""), reason);
  return new Refusal(message, reason);
}

/** What the caller is told of anything that a field throws. A fault is logged, and its text goes no further. */
export function fieldErrorOf({ request, budget }: Execution, error: unknown, operation: string): Refusal {
  budget.spendOnError();
  if (error instanceof Refusal) return error;
  if (error instanceof Denied) return denial(request, error.caller, error.denial, error.boundary);
  if (isOutage(error) || (error instanceof AppError && error.code === "unavailable")) budget.stop(error);
  else if (error instanceof AppError && error.code !== "bad_setup") return refusalOf(error);
  else logFault(error, request.services.log, `GraphQL ${operation}`, request.trace);
  return new Refusal("Internal server error", "internal_error");
}
