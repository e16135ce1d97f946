import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Directive } from "@/lib/api/graphql/define/directive";
import { denial, misdeclared, unreachable } from "@/lib/api/graphql/errors";
import type { Execution } from "@/lib/api/graphql/execution";
import type { RequestContext } from "@/lib/api/route";
import { isAdmitted } from "@/lib/policy/rule-denials";
import type { Caller, Decision, DenialReason } from "@/lib/policy/types";
import type { Finding } from "./find-boundary";

/** `decide` gives these only once the boundary is visible to the owner and inside a scope. */
const REACHED: readonly DenialReason[] = ["missing_permission", "role_too_low"];
const UNREACHED: readonly DenialReason[] = ["not_found", "outside_boundary"];

function permissionsOf([{ permissions }]: Directive): readonly string[] {
  if (permissions.length === 0) throw misdeclared("Unable to determine permissions for authorization");
  return permissions;
}

/** Throws unless the caller has the directive's permissions on the boundary. `operation` is its name in the log. */
export function authorize(
  execution: Execution,
  directive: Directive,
  finding: Finding,
  operation: string,
): FoundBoundary | null {
  const { request } = execution;
  const boundary = finding ?? null;
  const permissions = permissionsOf(directive);
  const decision = execution.check(permissions, boundary);
  request.count(decision, boundary, permissions, operation);
  if (!decision.allowed) throw denial(request, request.caller, decision, boundary);
  return boundary;
}

/** Whether a caller who got this decision may still pass through the place, to the fields inside it. */
export function letsThrough(
  request: Pick<RequestContext, "catalog" | "now"> & { caller: Caller },
  decision: Decision,
  boundary: FoundBoundary,
): boolean {
  if (decision.allowed || REACHED.includes(decision.reason)) return true;
  // A rule that withholds only this permission must not close the way to what the token may do inside.
  const { catalog, caller, now } = request;
  return !!decision.stoppedBy && caller.kind === "token" && isAdmitted({ catalog, caller, boundary, now });
}

/** Throws unless the caller reaches the project or group, with any permission or none. Elsewhere, `authorize`. */
export function authorizeEntry(
  execution: Execution,
  directive: Directive,
  finding: Finding,
  operation: string,
): FoundBoundary | null {
  const boundary = finding ?? null;
  const permissions = permissionsOf(directive);
  const decision = execution.check(permissions, boundary);
  if (!boundary || "id" in boundary) {
    if (!decision.allowed && UNREACHED.includes(decision.reason)) {
      execution.request.count(decision, boundary, permissions, operation);
      throw unreachable();
    }
    if (boundary && letsThrough(execution.request, decision, boundary)) {
      execution.request.counter.entered(decision, boundary, permissions, operation);
      return boundary;
    }
  }
  return authorize(execution, directive, boundary, operation);
}

/** Having an accessor is a matter of the schema, so its absence is reported as such. */
export function assertApplies(directive: Directive, finding: Finding, record: unknown, typeName: string): Finding {
  const accessor = directive.find((scope) => scope.boundary)?.boundary;
  if (finding === undefined && accessor && record !== undefined)
    throw misdeclared(`Boundary method '${accessor}' not found on ${typeName}`);
  return finding;
}
