import fc from "fast-check";
import { expect, test } from "vitest";
import { boundaryOf, catalog, grantOf } from "@/test/policy/facts";
import { anyGrant, PLACES, RAW } from "@/test/policy/world";
import { commonGrant } from "./common-grant";
import { grantHolds } from "./scopes";

const OWNER = 1;
const boundaries = [...PLACES, "user", "instance"].map((target) => boundaryOf({ target }));

function placed(given) {
  const grant = grantOf(given);
  if (grant.kind === "legacy") return grant;
  const placeOf = ({ placeId }) => boundaries.find(({ id }) => id === placeId) ?? null;
  return { ...grant, scopes: grant.scopes.map((scope) => ({ ...scope, place: placeOf(scope) })) };
}

const allowedBy = (grant) =>
  boundaries.flatMap((at, i) =>
    RAW.filter((raw) => grantHolds(catalog, grant, at, OWNER, raw)).map((raw) => `${raw}@${i}`),
  );

test("what an edit leaves of an approval is allowed by both, and an unchanged grant loses nothing", () => {
  let kept = 0;
  fc.assert(
    fc.property(anyGrant.map(placed), anyGrant.map(placed), (a, b) => {
      const common = allowedBy(commonGrant(catalog, OWNER, a, b));
      const [ofA, ofB] = [allowedBy(a), allowedBy(b)];
      expect(common.filter((pair) => !ofA.includes(pair) || !ofB.includes(pair))).toEqual([]);
      expect(allowedBy(commonGrant(catalog, OWNER, a, a))).toEqual(ofA);
      if (common.length > 0) kept++;
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(kept).toBeGreaterThan(200);
});
