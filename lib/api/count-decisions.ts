import type { Boundary, Caller, Decision } from "@/lib/policy/types";
import type { DecisionLog } from "@/lib/usage/decision-log";

export type CountDecision = (decision: Decision, boundary: Boundary | null) => void;

/** For one request, which counts once for each boundary and outcome, however many GraphQL fields share them. */
export function decisionCounter(log: DecisionLog, caller: Caller, at: Date): CountDecision {
  if (caller.kind !== "token") return () => {};
  const counted = new Set<string>();
  return (decision, boundary) => {
    const key = `${boundary && "id" in boundary ? boundary.id : boundary?.type} ${decision.allowed || decision.reason}`;
    if (counted.has(key)) return;
    counted.add(key);
    log.note({ tokenId: caller.token.id, boundary, decision, at });
  };
}
