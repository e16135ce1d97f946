import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Directive } from "@/lib/api/graphql/define/directive";
import { denial, misdeclared, unreachable } from "@/lib/api/graphql/errors";
import type { Execution } from "@/lib/api/graphql/execution";
import { isAdmitted } from "@/lib/policy/rule-denials";
import type { DenialReason } from "@/lib/policy/types";
import type { Finding } from "./find-boundary";

/** `decide` gives these only once the boundary is visible to the owner and inside a scope. */
const REACHED: readonly DenialReason[] = ["missing_permission", "role_too_low"];
const UNREACHED: readonly DenialReason[] = ["not_found", "outside_boundary"];

function permissionsOf([{ permissions }]: Directive): readonly string[] {
  if (permissions.length === 0) throw misdeclared("Unable to determine permissions for authorization");
  return permissions;
}

/** Throws unless the caller has the directive's permissions on the boundary. */
export function authorize(execution: Execution, directive: Directive, finding: Finding): FoundBoundary | null {
  const boundary = finding ?? null;
  const decision = execution.check(permissionsOf(directive), boundary);
  execution.request.count(decision, boundary);
  if (!decision.allowed) throw denial(execution.request.catalog, execution.request.caller, decision, boundary);
  return boundary;
}

/** Throws unless the caller reaches the project or group, with any permission or none. Elsewhere, `authorize`. */
export function authorizeEntry(execution: Execution, directive: Directive, finding: Finding): FoundBoundary | null {
  const boundary = finding ?? null;
  const decision = execution.check(permissionsOf(directive), boundary);
  if (!decision.allowed && (!boundary || "id" in boundary)) {
    if (UNREACHED.includes(decision.reason)) {
      execution.request.count(decision, boundary);
      throw unreachable();
    }
    if (REACHED.includes(decision.reason)) return boundary;
    // A rule that withholds only this permission must not close the way to what the token may do inside.
    const { catalog, caller, now } = execution.request;
    if (decision.stoppedBy && boundary && caller.kind === "token" && isAdmitted({ catalog, caller, boundary, now }))
      return boundary;
  }
  return authorize(execution, directive, boundary);
}

/** Having an accessor is a matter of the schema, so its absence is reported as such. */
export function assertApplies(directive: Directive, finding: Finding, record: unknown, typeName: string): Finding {
  const accessor = directive.find((scope) => scope.boundary)?.boundary;
  if (finding === undefined && accessor && record !== undefined)
    throw misdeclared(`Boundary method '${accessor}' not found on ${typeName}`);
  return finding;
}
