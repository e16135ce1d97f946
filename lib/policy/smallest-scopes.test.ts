import fc from "fast-check";
import { expect, test } from "vitest";
import { boundaryOf, catalog, grantOf } from "@/test/policy/facts";
import { anyGrant, PLACES, RAW } from "@/test/policy/world";
import { isPublic } from "./roles";
import { grantHolds } from "./scopes";
import { asGranularScopes, smallestScopes } from "./smallest-scopes";

const OWNER = 1;
const NOTHING = { kind: "granular", scopes: [] };
const at = (target) => boundaryOf({ target });
const need = (target, ...permissions) => ({ boundary: at(target), permissions });
const anyNeed = fc.record({
  permissions: fc.subarray(RAW, { minLength: 1, maxLength: 3 }),
  boundary: fc.oneof(
    { weight: 10, arbitrary: fc.constantFrom(...PLACES, "user", "instance").map(at) },
    { weight: 1, arbitrary: fc.constantFrom("project", "group").map((type) => ({ type, everywhere: true })) },
  ),
});

// "Everywhere" includes a private place that no other scope can name.
const concrete = (boundary) =>
  boundary.everywhere ? { type: boundary.type, id: 999, ancestorIds: [], visibility: "private" } : boundary;

test("the scopes meet every need, and each permission is there for the needs that it names", () => {
  let removals = 0;
  fc.assert(
    fc.property(fc.array(anyNeed, { maxLength: 8 }), fc.option(anyGrant.map(grantOf)), (needs, grant) => {
      const { scopes, ungrantable } = smallestScopes(catalog, needs, grant ? { grant, ownerId: OWNER } : undefined);
      const failing = (given) =>
        needs.filter((each) =>
          each.permissions.some(
            (raw) =>
              !ungrantable.some((entry) => entry.need === each && entry.permission === raw) &&
              !isPublic(catalog, concrete(each.boundary), raw) &&
              ![grant ?? NOTHING, { kind: "granular", scopes: given }].some((one) =>
                grantHolds(catalog, one, concrete(each.boundary), OWNER, raw),
              ),
          ),
        );
      expect(failing(scopes)).toEqual([]);
      for (const scope of scopes) {
        for (const name of scope.permissions) {
          const fewer = { ...scope, permissions: scope.permissions.filter((other) => other !== name) };
          const failed = failing(scopes.map((other) => (other === scope ? fewer : other)));
          expect(failed.length).toBeGreaterThan(0);
          expect(new Set(failed)).toEqual(new Set(scope.neededBy.get(name)));
          expect(catalog.assignable.get(name).offered).toBe(true);
          removals++;
        }
      }
    }),
    { seed: 1, numRuns: 500 },
  );
  expect(removals).toBeGreaterThan(500);
});

test("a group's scope serves the projects below it, and places that agree share an entry", () => {
  const { scopes, ungrantable } = smallestScopes(catalog, [
    need("acme/core/api", "read_job", "retry_job"),
    need("acme/site", "play_job"),
    need("acme", "read_job", "play_job"),
  ]);
  expect(asGranularScopes(scopes)).toEqual([
    { access: "selected_memberships", permissions: ["read_job"], group_ids: [at("acme").id] },
    {
      access: "selected_memberships",
      permissions: ["run_job"],
      project_ids: [at("acme/site").id, at("acme/core/api").id],
    },
  ]);
  expect(ungrantable.map(({ permission }) => permission)).toEqual(["play_job"]);
});
