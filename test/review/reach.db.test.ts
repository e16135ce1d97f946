import { eq } from "drizzle-orm";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { memberships, places, users, VISIBILITIES } from "@/lib/db/schema/directory";
import { tokenApprovals, tokenExclusions, tokenRules } from "@/lib/db/schema/rules";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import { findPlaces } from "@/lib/directory/places";
import { decide } from "@/lib/policy/decide";
import { isPublic } from "@/lib/policy/roles";
import { grantsOf } from "@/lib/policy/scopes";
import { DEFAULT_SWITCHES, throughToken } from "@/lib/policy/switches";
import { appliesAt } from "@/lib/review/holders";
import { tokensReaching } from "@/lib/review/reach";
import { factsOf, tokenColumns } from "@/lib/tokens/token";
import { startApp } from "@/test/support/app";

const SEED = Number(process.env.SEED ?? 20300615);
const RUNS = Number(process.env.RUNS ?? 30);

const app = await startApp();
afterAll(() => app.close());
const { db, catalog } = app;
const { now } = app.clock;

const OWNERS = ["u0", "u1", "u2", "u3", "u4", "u5", "u6", "u7"];
const { places: all } = await app.import({
  users: OWNERS.map((username) => ({ username })),
  groups: ["a", "a/b", "a/b/c", "z"].map((path) => ({ path })),
  projects: ["a/p", "a/q", "a/r", "a/b/p", "a/b/q", "a/b/c/p", "z/p", "u0/p", "u1/p"].map((path) => ({ path })),
});
const ownerIds = await Promise.all(OWNERS.map(async (name) => (await app.user(name)).id));
const groups = all.filter(({ type }) => type === "group");

// One for each piece of fine print: Git, the registries, what is public, a role that is off the ladder, and governing.
const RAW = [
  "push_code",
  "download_code",
  "push_container_image",
  "pull_container_image",
  "read_job",
  "delete_issue",
  "read_label",
  "read_token_rule",
];
const BUNDLES = [
  ...new Set(RAW.flatMap((name) => catalog.bundlesByRaw.get(name).map((bundle) => bundle.name))),
  "gone_away",
];
const LEGACY = ["api", "read_api", "write_repository", "read_registry", "write_registry", "read_user", "admin_mode"];

const rarely = (usual, rare, odds = 8) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: odds }, { arbitrary: rare, weight: 1 });
const seldom = (odds) => rarely(false, fc.constant(true), odds);
const times = (length, arbitrary) => fc.array(arbitrary, { minLength: length, maxLength: length });

const scope = fc
  .tuple(
    fc.constantFrom(...all, ...groups, "personal_projects", "all_memberships", "all_memberships", "user"),
    fc.subarray(BUNDLES, { minLength: 1 }),
  )
  .map(([where, permissions]) => ({
    access: where.id ? "selected_memberships" : where,
    placeId: where.id ?? null,
    permissions,
  }));
const grant = fc.oneof(
  fc.record({
    kind: fc.constant("granular"),
    scopes: fc.uniqueArray(scope, { minLength: 1, maxLength: 4, selector: (each) => each.placeId ?? each.access }),
  }),
  fc.record({ kind: fc.constant("legacy"), scopes: fc.subarray(LEGACY, { minLength: 1 }) }),
);
const TREES = [null, ...groups.filter(({ parentId }) => parentId === null).map(({ id }) => id)];

const world = fc.record({
  visibilities: times(all.length, fc.constantFrom("private", "private", "private", ...VISIBILITIES)),
  owners: times(
    OWNERS.length,
    fc.record({
      role: fc.oneof(fc.constant("person"), fc.constantFrom("person", "admin"), fc.constantFrom(...groups, ...all)),
      blocked: seldom(15),
      levels: times(all.length, rarely(null, fc.constantFrom(15, ...catalog.roles.keys()), 2)),
    }),
  ),
  tokens: times(
    48,
    fc.record({
      grant,
      state: rarely("active", fc.constantFrom("revoked", "expired", "paused")),
      lifetimeDays: fc.constantFrom(30, 31),
      allowedIps: fc.constantFrom([], ["10.0.0.0/8"]),
      shutOut: rarely(null, fc.constantFrom(...groups), 5),
      approvals: times(
        TREES.length,
        fc.option(
          fc.record({
            approved: fc.oneof(fc.constant("same"), fc.constant("same"), grant, fc.constant(null)),
            lifetimeDays: rarely(30, fc.constantFrom(10, 11), 3),
            range: rarely(null, fc.constantFrom("10.1.0.0/16", "192.0.2.0/24"), 2),
            endsOn: rarely(null, fc.constantFrom("2030-06-15", "2030-06-16"), 3),
          }),
        ),
      ),
    }),
  ),
  rules: times(
    TREES.length,
    fc.option(
      fc.record({
        requireApproval: fc.boolean(),
        maxLifetimeDays: fc.constantFrom(null, null, 30),
        legacy: fc.constantFrom(
          {},
          {},
          {},
          ...[null, "2030-06-15", "2030-06-16"].map((forbidLegacyFrom) => ({ forbidLegacy: true, forbidLegacyFrom })),
        ),
        forbiddenPermissions: fc.subarray(BUNDLES, { maxLength: 2 }),
        savedByLineageId: fc.integer({ min: 1, max: 48 }),
      }),
      { freq: 2 },
    ),
  ),
  switches: fc.record({
    adminMode: fc.boolean(),
    externalAuthorization: seldom(3),
    featuresOff: rarely([], fc.constant(["container_registry"])),
    fineGrainedTokens: rarely("on", fc.constantFrom("off", "chosen")),
    chosenUserIds: fc.subarray(ownerIds),
  }),
  questions: times(
    6,
    fc.record({
      place: fc.constantFrom(...all, ...groups),
      below: fc.boolean(),
      permissions: fc.option(fc.subarray(RAW, { minLength: 1, maxLength: 2 }), { nil: undefined, freq: 4 }),
    }),
  ),
});

async function build(tx, { visibilities, owners, tokens: specs, rules }) {
  const insert = (table, rows) => rows.length > 0 && tx.insert(table).values(rows);
  for (const [i, { id }] of all.entries())
    await tx.update(places).set({ visibility: visibilities[i] }).where(eq(places.id, id));
  for (const [i, { role, blocked }] of owners.entries())
    await tx
      .update(users)
      .set({ admin: role === "admin", blocked, botPlaceId: role.id ?? null, botPlaceType: role.type ?? null })
      .where(eq(users.id, ownerIds[i]));
  // A bot too has memberships all over, so that only being a bot keeps it at home.
  await insert(
    memberships,
    owners.flatMap(({ levels }, i) =>
      levels.flatMap((accessLevel, p) => (accessLevel ? { userId: ownerIds[i], placeId: all[p].id, accessLevel } : [])),
    ),
  );
  await insert(
    tokens,
    specs.map(({ grant: { kind, scopes }, state, lifetimeDays, allowedIps }, i) => ({
      id: i + 1,
      lineageId: i + 1,
      userId: ownerIds[i % OWNERS.length],
      name: "t",
      digest: String(i),
      lastFour: "0000",
      legacyScopes: kind === "legacy" ? scopes : null,
      createdAt: new Date("2030-06-05T23:00:00Z"),
      expiresOn: state === "expired" ? "2030-06-15" : `2030-07-0${lifetimeDays - 25}`,
      revokedAt: state === "revoked" ? now : null,
      paused: state === "paused",
      allowedIps,
    })),
  );
  await insert(
    tokenScopes,
    specs.flatMap(({ grant: { kind, scopes } }, i) =>
      kind === "legacy" ? [] : scopes.map((each) => ({ ...each, tokenId: i + 1 })),
    ),
  );
  await insert(
    tokenExclusions,
    specs.flatMap(({ shutOut }, i) => (shutOut ? { lineageId: i + 1, groupId: shutOut.id } : [])),
  );
  await insert(
    tokenRules,
    rules.flatMap((rule, i) => (rule ? { ...rule, ...rule.legacy, groupId: TREES[i] } : [])),
  );
  await insert(
    tokenApprovals,
    specs.flatMap((spec, i) =>
      spec.approvals.flatMap((approval, tree) => {
        if (!approval) return [];
        const tokenType = owners[i % OWNERS.length].role.type ?? "personal";
        // Calls come from 10.1.0.1, so another range may be approved only for a token that could not call from it.
        const allowedIps =
          approval.range && (approval.range.startsWith("10.") || spec.allowedIps.length > 0) ? [approval.range] : [];
        const terms = (of) => of && { grant: { ...of, tokenType }, allowedIps, lifetimeDays: approval.lifetimeDays };
        const approved = terms(approval.approved === "same" ? spec.grant : approval.approved);
        return {
          lineageId: i + 1,
          groupId: TREES[tree],
          status: approved ? "approved" : "denied",
          answered: terms(spec.grant),
          approved,
          endsOn: approval.endsOn,
          answeredAt: now,
        };
      }),
    ),
  );
}

async function inWorld(situation, work) {
  const undo = new Error("undo");
  const run = async (tx) => {
    await build(tx, situation);
    await work(tx);
    throw undo;
  };
  await db.transaction(run).catch((error) => error === undo || Promise.reject(error));
}

const withOwners = (tx, columns) => tx.select(columns).from(tokens).innerJoin(users, eq(users.id, tokens.userId));
const bySql = async (tx, question) =>
  (
    await withOwners(tx, { id: tokens.id })
      .where(tokensReaching({ catalog, now, ...question }))
      .orderBy(tokens.id)
  ).map(({ id }) => id);

test("the tokens that reach a place are those that `decide` allows there", { timeout: 180_000 }, async () => {
  const outcomes = new Set();
  const agrees = (situation) =>
    inWorld(situation, async (tx) => {
      const { switches, questions } = situation;
      const rows = await withOwners(tx, { token: tokenColumns, owner: users }).orderBy(tokens.id);
      const placesFor = new Map();
      for (const id of ownerIds)
        placesFor.set(
          id,
          await findPlaces(
            tx,
            id,
            all.map((place) => place.id),
          ),
        );
      for (const { place, below, permissions } of questions) {
        const expected = rows.filter(({ token: stored, owner }) => {
          const token = factsOf(stored, now);
          const caller = {
            kind: "token",
            user: throughToken(catalog, switches, owner, grantsOf(token)),
            token,
            address: "10.1.0.1",
            switches,
          };
          const allows = (boundary, permission) => {
            const decision = decide({ catalog, caller, requirement: { permissions: [permission] }, boundary, now });
            outcomes.add(decision.stoppedBy?.rule ?? decision.reason ?? "allowed");
            return decision.allowed;
          };
          return placesFor
            .get(owner.id)
            .filter(({ id, ancestorIds }) => id === place.id || (below && ancestorIds.includes(place.id)))
            .some((boundary) =>
              (permissions ?? [...catalog.raw.keys()].filter((name) => !isPublic(catalog, boundary, name))).some(
                (name) => appliesAt(catalog, name, boundary.type) && allows(boundary, name),
              ),
            );
        });
        expect(await bySql(tx, { switches, place, below, permissions })).toEqual(expected.map(({ token }) => token.id));
      }
    });
  await fc.assert(fc.asyncProperty(fc.noBias(world), agrees), { seed: SEED, numRuns: RUNS, endOnFailure: true });
  expect([...outcomes].sort()).toEqual([
    "allowed",
    "approval_denied",
    "approval_ended",
    "excluded",
    "expired",
    "feature_disabled",
    "forbid_legacy",
    "forbidden_permissions",
    "max_lifetime_days",
    "missing_permission",
    "not_found",
    "outside_boundary",
    "owner_blocked",
    "paused",
    "permission_struck",
    "require_approval",
    "revoked",
    "role_too_low",
  ]);
});

test("a planner of a group who maintains its first project can still delete issues in the others", async () => {
  const levels = all.map(({ fullPath }) => ({ a: 15, "a/p": 40, "a/b": 40 })[fullPath] ?? null);
  const situation = {
    visibilities: all.map(() => "private"),
    owners: [{ role: "person", blocked: false, levels }],
    tokens: [{ grant: { kind: "legacy", scopes: ["api"] }, state: "active", lifetimeDays: 30, approvals: [] }],
    rules: [],
  };
  const question = { switches: DEFAULT_SWITCHES, permissions: ["delete_issue"], below: true };
  await inWorld(situation, async (tx) => {
    expect(await bySql(tx, { ...question, place: await findPlaces(tx, null, ["a"]).then(([place]) => place) })).toEqual(
      [1],
    );
    expect(
      await bySql(tx, { ...question, place: await findPlaces(tx, null, ["a/p"]).then(([place]) => place) }),
    ).toEqual([]);
  });
});
