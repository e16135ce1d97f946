import { expect, test } from "vitest";
import { decide } from "@/lib/policy/decide";
import { outcomeOf, questionOf } from "./facts";

/** `{ "acme/core": ["read_job"] }`: a grant, by what each scope is on. */
export const scopes = (table) => ({ scopes: Object.entries(table).map(([on, bundles]) => ({ on, bundles })) });

const ALLOWED = {
  grant: scopes({ "acme/core/api": ["read_job"] }),
  memberships: { acme: 30 },
  target: "acme/core/api",
  needs: ["read_job"],
};

/** Each row is a title, how it differs from a developer reading jobs with a token made for that, and the outcome. */
export function scenarios(rows) {
  test.each(rows)("%s", (_title, changes, outcome, lacking) => {
    const decision = decide(questionOf({ ...ALLOWED, ...changes }));
    expect(outcomeOf(decision)).toBe(outcome);
    if (lacking) expect(decision.lacking).toEqual(lacking);
  });
}
