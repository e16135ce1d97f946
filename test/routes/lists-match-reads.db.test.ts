import { eq } from "drizzle-orm";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { memberships, places, users, VISIBILITIES } from "@/lib/db/schema/directory";
import { tokenApprovals, tokenExclusions, tokenRules } from "@/lib/db/schema/rules";
import { runners } from "@/lib/db/schema/sample-ci";
import { snippets } from "@/lib/db/schema/sample-content";
import { issues, labels } from "@/lib/db/schema/sample-planning";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { findPlaces } from "@/lib/directory/places";
import { commandLineActor } from "@/lib/governance/audit";
import { changeSwitches } from "@/lib/governance/switches";
import { decide } from "@/lib/policy/decide";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import { bare } from "@/lib/tokens/ask-approval";
import { findBySecret } from "@/lib/tokens/leaked";
import { rotateToken } from "@/lib/tokens/rotate";
import { saveGrant } from "@/lib/tokens/store";
import { termsOfToken } from "@/lib/tokens/token";
import { verifySecret } from "@/lib/tokens/verify";
import { startApp } from "@/test/support/app";

const SEED = 20300615;

const app = await startApp();
afterAll(() => app.close());
const { db, catalog } = app;

const { places: all } = await app.import(
  {
    users: ["me", "other"].map((username) => ({ username, email: `${username}@example.com` })),
    groups: ["a", "a/b", "a/b/c", "z"].map((path) => ({ path })),
    projects: ["a/p", "a/b/p", "a/b/c/p", "z/p", "me/p", "other/p"].map((path) => ({ path })),
  },
  { sampleData: true },
);
const me = await app.user("me");
const [groups, projects] = ["group", "project"].map((type) => all.filter((place) => place.type === type));
await db.insert(runners).values([{ placeId: null }, ...groups.map(({ id }) => ({ placeId: id }))]);
await db.insert(labels).values(groups.map(({ id }) => ({ placeId: id, name: `group ${id}`, color: "#000" })));
await db
  .insert(issues)
  .values(projects.map(({ id }) => ({ projectId: id, iid: 9, title: "Mine", authorId: me.id, confidential: true })));
await db.insert(snippets).values(
  projects.flatMap(({ id }) =>
    ["internal", "public"].map((visibility) => ({
      projectId: id,
      visibility,
      title: "t",
      fileName: "f",
      content: "c",
    })),
  ),
);
const rows = {
  runners: await db.select().from(runners),
  labels: await db.select().from(labels),
  issues: await db.select().from(issues),
  snippets: await db.select().from(snippets),
};

const BUNDLES = [
  "read_project",
  "read_group",
  "read_runner",
  "read_label",
  "read_work_item",
  "read_snippet",
  "update_member",
];
const RAW = BUNDLES.flatMap((name) => catalog.assignable.get(name).permissions);

const scope = fc
  .record({
    where: fc.constantFrom(...all, "personal_projects", "all_memberships", "all_memberships", "user", "instance"),
    names: fc.subarray(BUNDLES, { minLength: 3 }),
  })
  .map(({ where, names }) => {
    const types = boundaryTypesWithin(where.type ? "selected_memberships" : where, where.type);
    const permissions = names.filter((name) => catalog.assignable.get(name).boundaries.some((t) => types.includes(t)));
    return where.type ? { at: where.fullPath, permissions } : { access: where, permissions };
  })
  .filter(({ permissions }) => permissions.length > 0);

const mostly = (usual, ...rare) =>
  fc.oneof({ arbitrary: usual, weight: 2 * rare.length + 2 }, ...rare.map((value) => fc.constant(value)));
const forEachPlace = (arbitrary) => fc.array(arbitrary, { minLength: all.length, maxLength: all.length });

const anyGrant = mostly(fc.array(scope, { minLength: 1, maxLength: 4 }), "api", "read_api");

const seldom = (usual, rare) => fc.oneof({ arbitrary: fc.constant(usual), weight: 4 }, rare);
const rule = fc.record({
  group: fc.constantFrom(null, ...groups, ...groups),
  maxLifetimeDays: seldom(null, fc.constantFrom(364, 365)),
  forbidLegacy: fc.boolean(),
  forbiddenPermissions: seldom([], fc.subarray(BUNDLES)),
  requireApproval: fc.boolean(),
  approved: mostly(anyGrant, null),
  endsOn: seldom(null, fc.constantFrom("2030-06-15", "2030-06-16")),
});

const situation = fc.record({
  // With its memberships all over, so that only being a bot keeps it at home.
  botOf: fc.oneof(fc.constant(null), fc.constant(null), fc.constantFrom(...groups, ...all)),
  successorGrant: fc.oneof(fc.constant(null), fc.constant(null), anyGrant),
  adminMode: fc.boolean(),
  admin: mostly(fc.constant(false), true),
  visibilities: forEachPlace(fc.constantFrom("private", ...VISIBILITIES)),
  levels: forEachPlace(fc.oneof(fc.constant(null), fc.constant(null), fc.constantFrom(...catalog.roles.keys()))),
  grant: mostly(anyGrant, null),
  project: fc.constantFrom(...projects),
  group: fc.constantFrom(...groups),
  permissions: fc.subarray(RAW, { minLength: 1, maxLength: 2 }),
});

const ruledSituation = fc
  .tuple(
    situation,
    fc.record({
      rules: fc.uniqueArray(rule, { maxLength: 2, selector: ({ group }) => group?.id }),
      shutOutOf: seldom(null, fc.constantFrom(...groups)),
    }),
  )
  .map(([facts, rules]) => ({ ...facts, ...rules }));

const actor = commandLineActor(app.clock.now);

/** A secret in its overlap, when there is a grant for its successor. */
async function secretFor(grant, successorGrant) {
  const { id: tokenId, secret } = await app.issue("me", grant);
  if (successorGrant) {
    const { token } = await rotateToken(app.services, {
      tokenId,
      requester: "command_line",
      actor,
      overlapSeconds: 60,
    });
    await saveGrant(db, token.id, termsOfToken(await app.issue("me", successorGrant)).grant);
  }
  return secret;
}

async function imposeRules(secret, rules, shutOutOf) {
  const { lineageId } = await findBySecret(db, secret);
  for (const { group, approved, endsOn } of rules.filter((each) => each.approved)) {
    const terms = {
      grant: bare(termsOfToken(await app.issue("me", approved)).grant),
      allowedIps: [],
      lifetimeDays: 365,
    };
    const answer = { status: "approved", answered: terms, approved: terms, endsOn, answeredAt: app.clock.now };
    await db.insert(tokenApprovals).values({ ...answer, lineageId, groupId: group?.id });
  }
  for (const { group, ...settings } of rules) await db.insert(tokenRules).values({ ...settings, groupId: group?.id });
  if (shutOutOf) await db.insert(tokenExclusions).values({ lineageId, groupId: shutOutOf.id });
}

async function arrange({
  rules = [],
  shutOutOf,
  admin,
  adminMode,
  botOf,
  visibilities,
  levels,
  grant,
  successorGrant,
}) {
  const seat = (place) => ({ botPlaceId: place?.id ?? null, botPlaceType: place?.type ?? null });
  // An admin for the moment, so that the token may name places that its owner then cannot see.
  await db
    .update(users)
    .set({ admin: true, ...seat(null) })
    .where(eq(users.id, me.id));
  await db.delete(tokenRules);
  const token = grant ? await secretFor(grant, successorGrant) : undefined;
  if (token) await imposeRules(token, rules, shutOutOf);
  await changeSwitches(db, (switches) => ({ ...switches, adminMode }), actor);
  await db.transaction(async (tx) => {
    await tx
      .update(users)
      .set({ admin, ...seat(admin ? null : botOf) })
      .where(eq(users.id, me.id));
    await tx.delete(memberships);
    for (const [i, { id }] of all.entries()) {
      await tx.update(places).set({ visibility: visibilities[i] }).where(eq(places.id, id));
      if (levels[i]) await tx.insert(memberships).values({ userId: me.id, placeId: id, accessLevel: levels[i] });
    }
  });
  return token;
}

/** Each list, with the path of a single read and the rows that belong in the list when they may be read. */
function listsFor({ project, group }) {
  const inside = (parent) => (place) => place.parentId === parent.id;
  const atOrAbove = ({ placeId }) => placeId === project.id || project.ancestorIds.includes(placeId);
  const own = (row) => row.projectId === project.id;
  const here = `/projects/${project.id}`;
  return [
    { list: "/projects", read: "/projects", candidates: projects },
    { list: "/groups", read: "/groups", candidates: groups },
    { list: `/groups/${group.id}/subgroups`, read: "/groups", candidates: groups.filter(inside(group)), gated: true },
    {
      list: `/groups/${group.id}/projects`,
      read: "/projects",
      candidates: projects.filter(inside(group)),
      gated: true,
    },
    { list: "/runners", read: "/runners", candidates: rows.runners.filter((runner) => runner.placeId) },
    { list: "/runners/all", read: "/runners", candidates: rows.runners, gated: true },
    {
      list: `${here}/runners`,
      read: "/runners",
      candidates: rows.runners.filter((r) => !r.placeId || atOrAbove(r)),
      gated: true,
    },
    { list: `${here}/labels`, read: `${here}/labels`, candidates: rows.labels.filter(atOrAbove) },
    { list: `${here}/issues`, read: `${here}/issues`, candidates: rows.issues.filter(own), key: "iid" },
    { list: `${here}/snippets`, read: `${here}/snippets`, candidates: rows.snippets.filter(own) },
  ];
}

const sorted = (ids) => ids.toSorted((a, b) => a - b);

test("a list holds exactly the rows that a single read allows, and its total counts only those", async () => {
  const partlyShown = new Set();
  const holds = async (facts) => {
    const token = await arrange(facts);
    const reads = new Map();
    for (const [index, { list, read, candidates, key = "id", gated }] of listsFor(facts).entries()) {
      const reply = await app.call(`GET ${list}?per_page=100`, { token });
      expect(reply.status, list).toBeLessThan(500);
      // The list has a boundary of its own, which may be closed to a caller who can read its rows.
      if (gated && reply.status !== 200) continue;
      const readable = [];
      for (const id of candidates.map((row) => row[key])) {
        const path = `${read}/${id}`;
        if (!reads.has(path)) reads.set(path, (await app.call(`GET ${path}`, { token })).status);
        if (reads.get(path) === 200) readable.push(id);
      }
      const listed = reply.status === 200 ? reply.body.map((row) => row[key]) : [];
      expect(sorted(listed), list).toEqual(sorted(readable));
      expect(Number(reply.headers.get("x-total")), list).toBe(readable.length);
      if (readable.length > 0 && readable.length < candidates.length) partlyShown.add(index);
    }
  };
  await fc.assert(fc.asyncProperty(situation, holds), { seed: SEED, numRuns: 60 });
  await fc.assert(fc.asyncProperty(ruledSituation, holds), { seed: SEED, numRuns: 15 });
  // All but the two lists of a group's children, which have one candidate each, must have had something to hide.
  expect(partlyShown.size).toBe(8);
});

test("the SQL condition agrees with the decision, for any permissions and any kind of caller", async () => {
  const { now } = app.clock;
  const verdicts = new Set();
  const holds = async (facts) => {
    const { permissions } = facts;
    const token = await arrange(facts);
    const caller = token ? await verifySecret(app.services, token, null, now) : { kind: "anonymous" };
    for (const asking of [caller, { kind: "session", user: await app.user("me") }]) {
      const boundaries = await findPlaces(
        db,
        asking.user?.id ?? null,
        all.map(({ id }) => id),
      );
      const decisionAt = (boundary) => decide({ catalog, caller: asking, requirement: { permissions }, boundary, now });
      const allowed = boundaries.filter((boundary) => decisionAt(boundary).allowed);
      for (const type of ["project", "group"]) {
        const where = permittedPlaces({ catalog, caller: asking, permissions, type, now });
        const listed = await db.select().from(places).where(where);
        const expected = allowed.filter((place) => place.type === type);
        expect(sorted(listed.map(({ id }) => id))).toEqual(sorted(expected.map(({ id }) => id)));
      }
      if (allowed.length > 0 && allowed.length < all.length) {
        verdicts.add(asking.kind);
        if (asking.token && asking.user.botPlaceId) verdicts.add("bot");
        if (asking.token?.successor) verdicts.add("overlap");
        for (const { stoppedBy, reason } of boundaries.map(decisionAt)) if (stoppedBy) verdicts.add(reason);
      }
    }
  };
  await fc.assert(fc.asyncProperty(ruledSituation, holds), { seed: SEED, numRuns: 150 });
  expect([...verdicts].sort()).toEqual([
    "anonymous",
    "bot",
    "overlap",
    "pending_approval",
    "policy_violation",
    "session",
    "token",
  ]);
});
