import fc from "fast-check";
import { expect, test } from "vitest";
import { isPublic } from "@/lib/policy/roles";
import { grantHolds, grantReaches } from "@/lib/policy/scopes";
import { excessOver } from "@/lib/policy/within";
import { boundaryOf, catalog, grantOf } from "@/test/policy/facts";
import { anyScope, GROUPS, PLACES, RAW } from "@/test/policy/world";
import { fit, mergeScopes, unusedNames } from "./fit";

const OWNER = 1;
const at = (target, visibility) => boundaryOf({ target, visibility });
const places = new Map(PLACES.map((path) => [at(path).id, at(path)]));
const holderOf = (grant, more) => ({ catalog, ownerId: OWNER, isBot: false, grant, places, ...more });
const granular = (scopes) => ({ kind: "granular", scopes });
const use = (kind, permission, where, boundaryType = where.type) => ({
  kind,
  permission,
  at: where,
  boundaryType,
  placeId: where?.id ?? null,
  outcome: "allowed",
  sudo: false,
});

const raw = fc.constantFrom(...RAW);
const anyPlace = fc.tuple(fc.constantFrom(...PLACES), fc.constantFrom("private", "private", "public"));
const anyCall = fc
  .tuple(fc.constantFrom("call", "check"), raw, fc.oneof(anyPlace, fc.constantFrom(["user"], ["instance"])))
  .map(([kind, permission, where]) => use(kind, permission, at(...where)));
const anyUse = fc.oneof(
  { weight: 4, arbitrary: anyCall },
  fc.tuple(raw, anyPlace).map(([permission, where]) => use("entry", permission, at(...where))),
  fc
    .tuple(raw, fc.option(fc.constantFrom(...GROUPS)), fc.constantFrom("project", "group"))
    .map(([permission, root, rows]) => use("list", permission, root && at(root), rows)),
);
const anyGranular = fc
  .array(anyScope, { minLength: 1, maxLength: 5 })
  .map((scopes) => granular(mergeScopes(grantOf({ scopes }).scopes)));

/** What a use gets from a grant: a yes or no, or the rows of a list. */
function resultOf(grant, { kind, permission, at: where, boundaryType }) {
  const holds = (boundary) =>
    isPublic(catalog, boundary, permission) || grantHolds(catalog, grant, boundary, OWNER, permission);
  if (kind === "entry") return holds(where) || grantReaches(grant, where, OWNER);
  if (kind !== "list") return holds(where);
  return [...places.values()]
    .filter(({ type, id, ancestorIds }) => type === boundaryType && (!where || [id, ...ancestorIds].includes(where.id)))
    .filter(holds)
    .map(({ id }) => id);
}

test("a fitted grant never widens, and gives every use what it got before", () => {
  let narrowed = 0;
  fc.assert(
    fc.property(anyGranular, fc.array(anyUse, { maxLength: 10 }), (grant, uses) => {
      const fitted = granular(fit(holderOf(grant), uses));
      const excess = excessOver(catalog, { ownerId: OWNER, grant }, { ownerId: OWNER, grant: fitted });
      expect(excess.filter((name) => catalog.assignable.has(name))).toEqual([]);
      expect(uses.map((each) => resultOf(fitted, each))).toEqual(uses.map((each) => resultOf(grant, each)));
      if (fitted.scopes.length > 0 && unusedNames(holderOf(grant), uses, fitted.scopes).length > 0) narrowed += 1;
    }),
    { seed: 6, numRuns: 600 },
  );
  expect(narrowed).toBeGreaterThan(120);
});

test("a legacy token's calls get scopes of which none can go", () => {
  const grant = grantOf({ legacy: ["api"] });
  fc.assert(
    fc.property(fc.array(anyCall, { maxLength: 8 }), (uses) => {
      const scopes = fit(holderOf(grant), uses);
      const passing = (some) => uses.filter((each) => resultOf(granular(some), each)).length;
      for (const scope of scopes)
        for (const name of scope.permissions) {
          const without = { ...scope, permissions: scope.permissions.filter((each) => each !== name) };
          expect(passing(scopes.map((each) => (each === scope ? without : each)))).toBeLessThan(passing(scopes));
        }
    }),
    { seed: 6, numRuns: 300 },
  );
});

test("with more places than a token may name, the wide scope stays", () => {
  const many = Array.from({ length: 1001 }, (_, index) => ({ ...at("acme/site"), id: 100 + index }));
  const grant = grantOf({ scopes: [{ on: "acme", bundles: ["read_job", "run_job"] }] });
  const holder = holderOf(grant, { places: new Map([...places, ...many.map((place) => [place.id, place])]) });
  const uses = many.map((place) => use("call", "read_job", place));
  expect(fit(holder, uses)).toMatchObject([{ placeId: at("acme").id, permissions: ["read_job"] }]);
  expect(fit(holder, uses.slice(1))).toHaveLength(1000);
});
