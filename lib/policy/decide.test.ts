import fc from "fast-check";
import { expect, test } from "vitest";
import { outcomeOf, questionOf } from "@/test/policy/facts";
import { naiveDecision } from "@/test/policy/naive-model";
import { anyCase } from "@/test/policy/world";
import { decide } from "./decide";

const OUTCOMES = [
  "allowed",
  "malformed_token",
  "unknown_token",
  "expired",
  "revoked",
  "paused",
  "owner_blocked",
  "ip_not_allowed",
  "feature_disabled",
  "rate_limited",
  "undeclared_operation",
  "not_found",
  "policy_violation",
  "pending_approval",
  "outside_boundary",
  "missing_permission",
  "role_too_low",
];

test("the decision agrees with a naive model, in verdict and reason", () => {
  const counts = Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0]));
  fc.assert(
    fc.property(anyCase, (given) => {
      const outcome = outcomeOf(decide(questionOf(given)));
      expect(outcome).toBe(naiveDecision(given));
      counts[outcome]++;
    }),
    { seed: 1, numRuns: 70_000 },
  );
  for (const outcome of OUTCOMES) expect(counts[outcome], outcome).toBeGreaterThan(500);
});
