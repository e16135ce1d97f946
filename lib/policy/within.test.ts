import fc from "fast-check";
import { expect, test } from "vitest";
import { boundaryOf, catalog, grantOf, questionOf } from "@/test/policy/facts";
import { scopes } from "@/test/policy/scenarios";
import { anyGrant, PLACES, RAW } from "@/test/policy/world";
import { decide } from "./decide";
import { excessOver } from "./within";

function excess(parent, child, childOwnerId = 1) {
  const grant = grantOf(child);
  if (child.scopes) {
    grant.scopes = grant.scopes.map((scope, i) => ({
      ...scope,
      place: scope.placeId === null ? null : boundaryOf({ target: child.scopes[i].on }),
    }));
  }
  return excessOver(catalog, { ownerId: 1, grant: grantOf(parent) }, { ownerId: childOwnerId, grant });
}

const reading = (...reaches) => scopes(Object.fromEntries(reaches.map((on) => [on, ["read_job"]])));

test.each([
  ["the same grant", reading("acme", "user"), reading("acme", "user"), []],
  ["a project below a group", reading("acme"), reading("acme/core/api"), []],
  ["the group above", reading("acme/core"), reading("acme"), ["read_job"]],
  ["a group, from all its present projects", reading("acme-labs/toy"), reading("acme-labs"), ["read_job"]],
  ["personal projects, from the only present one", reading("dev/notes"), reading("personal_projects"), ["read_job"]],
  ["personal projects, from all memberships", reading("all_memberships"), reading("personal_projects"), []],
  ["the user, from all memberships", reading("all_memberships"), reading("user"), ["read_job"]],
  ["another bundle", reading("acme"), scopes({ acme: ["read_job", "run_job"] }), ["run_job"]],
  ["a successor of a deprecated bundle", scopes({ acme: ["old_job"] }), reading("acme/site"), []],
  ["a successor that counts at more boundary types", scopes({ acme: ["old_job"] }), reading("acme"), ["read_job"]],
  ["a bundle of which half is held", scopes({ acme: ["old_job"] }), scopes({ acme: ["run_job"] }), ["run_job"]],
  ["a legacy scope, from a fine-grained token", reading("all_memberships"), { legacy: ["read_api"] }, ["read_api"]],
  ["a wider legacy scope", { legacy: ["read_api"] }, { legacy: ["api"] }, ["api"]],
  ["anything, from the api scope", { legacy: ["api"] }, scopes({ instance: ["delete_job"] }), []],
])("%s", (_title, parent, child, names) => {
  expect(excess(parent, child)).toEqual(names);
});

test.each(["user", "personal_projects"])("%s means other things for another owner", (on) => {
  expect(excess(reading(on), reading(on), 2)).toEqual(["read_job"]);
});

// As an admin on private places, so that the grant alone decides.
const allowedBy = (grant) =>
  [...PLACES, "user", "instance"].flatMap((target) =>
    RAW.filter((raw) => decide(questionOf({ grant, target, needs: [raw], admin: true })).allowed).map(
      (raw) => `${raw}@${target}`,
    ),
  );

test("an accepted child is allowed nothing that its parent is not", () => {
  const counts = { refused: 0, acceptedAndUseful: 0 };
  fc.assert(
    fc.property(anyGrant, anyGrant, (parent, { legacy, scopes: wanted }) => {
      for (const child of legacy
        ? [{ legacy }]
        : [{ scopes: wanted }, ...wanted.map((scope) => ({ scopes: [scope] }))]) {
        if (excess(parent, child).length > 0) {
          counts.refused++;
          continue;
        }
        const gained = allowedBy(child);
        const held = allowedBy(parent);
        expect(gained.filter((pair) => !held.includes(pair))).toEqual([]);
        if (gained.length > 0 && !parent.legacy) counts.acceptedAndUseful++;
      }
    }),
    { seed: 1, numRuns: 8000 },
  );
  expect(counts.refused).toBeGreaterThan(1000);
  expect(counts.acceptedAndUseful).toBeGreaterThan(200);
});
