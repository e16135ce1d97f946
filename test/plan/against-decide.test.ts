import fc from "fast-check";
import { expect, test } from "vitest";
import { compare } from "@/lib/catalog-changes/plan/compare";
import { Impact } from "@/lib/catalog-changes/plan/impact";
import { probesFor, TOP } from "@/lib/catalog-changes/plan/probes";
import { placesNamedBy } from "@/lib/catalog-changes/plan/stored-places";
import { verdictsOf } from "@/lib/catalog-changes/plan/verdicts";
import { decide } from "@/lib/policy/decide";
import { grantsOf, unlocks } from "@/lib/policy/scopes";
import { throughToken } from "@/lib/policy/switches";
import { boundaryOf, questionOf } from "@/test/policy/facts";
import { anyCase, NOW, PLACES } from "@/test/policy/world";
import { EDITS, sideOf, startingModel } from "./edits";

const TYPES = ["project", "group", "user", "instance"];
const RUNS = Number(process.env.PLAN_RUNS ?? 350);
const ALIVE = { credential: "token", msLeft: 1, revoked: false, blocked: false, paused: false, overRate: false };

const anyEdit = fc.tuple(
  fc.constantFrom(...Object.keys(EDITS)),
  fc.array(fc.nat(999), { minLength: 12, maxLength: 12 }),
);
const anyWorld = fc.record({
  edits: fc.oneof(fc.array(anyEdit, { minLength: 1, maxLength: 1 }), fc.array(anyEdit, { minLength: 2, maxLength: 3 })),
  visibilities: fc.tuple(...PLACES.map(() => fc.constantFrom("private", "private", "internal", "public"))),
  tokens: fc.array(fc.tuple(anyCase, fc.constantFrom("as it is", "as it is", "plain", "plain", "sudo")), {
    minLength: 4,
    maxLength: 4,
  }),
});

function edited(edits) {
  const model = startingModel();
  for (const [name, numbers] of edits) {
    let next = 0;
    EDITS[name](model, (items) => items[numbers[next++ % numbers.length] % items.length]);
  }
  return model;
}

/** A token with every place as its owner stands in it. Address limits are left out: the plan looks past them. */
function tokenOf([base, style], visibilities) {
  const legacy = ["sudo", ...(base.grant.legacy ?? ["api"])];
  const styled = { plain: { rules: {}, successor: null }, sudo: { admin: true, botOf: null, grant: { legacy } } }[
    style
  ];
  const open = JSON.stringify({ ...base, ...ALIVE, fineGrained: "on", ...styled }, (key, v) =>
    key === "allowedIps" ? [] : v,
  );
  const given = JSON.parse(open);
  const { token, user, switches } = questionOf(given).caller;
  for (const approval of token.ruleFacts.approvals) approval.struck = [];
  const places = PLACES.map((target, i) => boundaryOf({ ...given, target, visibility: visibilities[i] }));
  return { given, token, owner: { ...user, admin: given.admin }, switches, places };
}

const parentOf = (place, places) => places.find(({ id }) => id === place.ancestorIds.at(-1)) ?? null;

/** Everything that can be asked, as [name, before, after]; a side that cannot be asked is null. */
function everyQuestion(old, now) {
  const operation = (each) => each && (each.skip ? { skip: each.skip } : { raw: each.raw, at: each.at });
  const takes = (m, raw, at) => {
    const holders = Object.values(m.bundles).filter((each) => each.raw.includes(raw));
    if (Object.values(m.operations).some((each) => each.at === at && each.raw.includes(raw))) return true;
    return m.raw.includes(raw) && (holders.length === 0 || holders.some((each) => each.at.includes(at)));
  };
  const raws = [...new Set([...old.raw, ...now.raw])].filter((raw) => !Object.values(now.renamed).includes(raw));
  const checks = raws.flatMap((raw) => {
    const to = now.renamed[raw] ?? raw;
    const exists = now.raw.includes(to);
    return TYPES.filter((at) => takes(old, raw, at) || takes(now, to, at)).map((at) => ({
      isNew: !old.raw.includes(raw),
      was: { raw: [raw], at },
      is: exists ? { raw: [to], at } : null,
      name: raw,
    }));
  });
  const names = Object.keys({ ...old.operations, ...now.operations });
  return [
    ...checks,
    ...names.map((name) => ({ name, was: operation(old.operations[name]), is: operation(now.operations[name]) })),
  ];
}

/** The directions in which the real decision differs, found by trying every place, and with sudo every role. */
function truthFor({ token, owner, switches, places }, catalogs, questions) {
  const callers = catalogs.map((catalog) => {
    const user = throughToken(catalog, switches, owner, grantsOf(token));
    const maySudo = user.admin && grantsOf(token).every((grant) => unlocks(catalog, grant, "sudo"));
    return { own: { kind: "token", user, token, address: null, switches }, maySudo };
  });
  const stranger = { id: 2, admin: false, blocked: false, botPlaceId: null, botPlaceType: null };
  const levels = callers.some(({ maySudo }) => maySudo) ? ["own", null, 10, 20, 30, 50] : ["own"];
  function allows(side, need, place, level) {
    if (!need || (level !== "own" && !callers[side].maySudo)) return false;
    const { own } = callers[side];
    const at = need.at === place?.type ? place : need.at === "group" ? parentOf(place, places) : { type: need.at };
    return decide({
      catalog: catalogs[side],
      caller: level === "own" ? own : { ...own, user: stranger, sudoBy: own.user },
      requirement: need.skip ? { skipFor: need.skip } : { permissions: need.raw },
      boundary: at && "id" in at && level !== "own" ? { ...at, accessLevel: level } : at,
      now: NOW,
    }).allowed;
  }
  const found = [];
  for (const { name, was, is, isNew } of questions) {
    const type = ["project", "group"].find((each) => each === was?.at || each === is?.at);
    for (const place of type ? places.filter((each) => each.type === type) : [undefined]) {
      for (const level of levels) {
        const [before, after] = [allows(0, was, place, level), allows(1, is, place, level)];
        if (before !== after && !(isNew && before)) found.push({ direction: after ? "gains" : "loses", name });
      }
    }
  }
  return found;
}

/** What the database would give: the places that something names, and counts of the rest. */
function probesOf(holder) {
  const { given, owner, places } = holder;
  const known = places.map((place) => ({
    ...place,
    parentVisibility: place.type === "project" ? (parentOf(place, places)?.visibility ?? null) : null,
  }));
  const census = new Map();
  for (const { type, visibility, parentVisibility, ancestorIds } of known) {
    for (const above of [TOP, ...ancestorIds]) {
      const kinds = census.get(above) ?? [];
      const same = kinds.find(
        (k) => k.type === type && k.visibility === visibility && k.parentVisibility === parentVisibility,
      );
      if (same) same.count += 1;
      else census.set(above, [...kinds, { type, visibility, parentVisibility, count: 1 }]);
    }
  }
  const levels = new Map(Object.entries(given.memberships).map(([path, level]) => [PLACES.indexOf(path) + 1, level]));
  const named = new Set([...levels.keys(), ...placesNamedBy(holder)]);
  const isNamed = ({ id, ownerUserId }) => named.has(id) || ownerUserId === owner.id;
  return probesFor(known.filter(isNamed), census, { userId: owner.id, levels });
}

test("whenever a decision changes, the plan says so in that direction, and lists the token", () => {
  const seen = { changed: 0, unchanged: 0, safe: 0, kinds: new Set() };
  const property = fc.property(anyWorld, ({ edits, visibilities, tokens }) => {
    const [old, now] = [startingModel(), edited(edits)];
    const sides = [sideOf(old), sideOf(now)];
    const difference = compare(...sides);
    const blind = verdictsOf(difference);
    const questions = everyQuestion(old, now);
    for (const { kind } of blind) seen.kinds.add(kind);
    if (blind.every((each) => each.class === "safe")) seen.safe += 1;

    for (const holder of tokens.map((each) => tokenOf(each, visibilities))) {
      const truth = truthFor(
        holder,
        sides.map(({ catalog }) => catalog),
        questions,
      );
      const impact = new Impact(difference, {
        switches: holder.switches,
        rules: holder.token.ruleFacts.rules,
        now: NOW,
      });
      const listed = impact.admit(holder)?.(probesOf(holder));
      const verdicts = verdictsOf(difference, impact);
      seen[truth.length > 0 ? "changed" : "unchanged"] += 1;

      for (const [direction, flag] of [
        ["gains", "widens"],
        ["loses", "breaks"],
      ]) {
        const isTrue = truth.some((each) => each.direction === direction);
        const isListed = listed?.[direction].length > 0;
        if (isTrue) expect([direction, isListed, verdicts.some((each) => each[flag])]).toEqual([direction, true, true]);
        // Nor is a token listed for nothing, unless an edit hid a rename or sudo reaches further than was tried here.
        const isPlain = Object.keys(now.renamed).length === difference.rawRenames.size && !holder.owner.admin;
        const isGuess = [...difference.rawRenames].some(([from, to]) => now.renamed[from] !== to);
        if (isPlain && !isGuess) expect([direction, isListed]).toEqual([direction, isTrue]);
      }

      // With no database, only what an earlier catalog left behind, or a new permission that nothing uses, may surprise.
      const isLeftOver = /left_the_catalog|:25\b/.test(JSON.stringify(holder.given));
      const isUnused = ({ name }) =>
        name === "fresh_raw" &&
        !/fresh_raw/.test(JSON.stringify([now.roles, now.operations, now.anonymous, now.everyone, now.bot]));
      const addsName = blind.some(({ kind }) => /^(bundle|role|legacy_scope)_added/.test(kind));
      if (truth.some((each) => !isUnused(each)) && !(isLeftOver && addsName))
        expect(blind.filter((each) => each.class !== "safe")).not.toEqual([]);
    }
  });
  fc.assert(property, { seed: 7, numRuns: RUNS, endOnFailure: true });
  expect(Math.min(seen.changed, seen.unchanged)).toBeGreaterThan(RUNS / 3);
  expect(seen.safe).toBeGreaterThan(RUNS / 30);
  expect(seen.kinds.size).toBeGreaterThanOrEqual(28);
});
