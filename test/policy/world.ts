import fc from "fast-check";

/** A small world as plain tables. The naive model reads these; `facts.ts` turns them into the decision's inputs. */
export const NOW = new Date("2030-06-15T00:00:00Z");
export const ME = "dev";
export const GROUPS = ["acme", "acme/core", "acme/core/deep", "acme-labs"];
export const PROJECTS = ["acme/site", "acme/core/api", "acme/core/deep/db", "acme-labs/toy", "dev/notes", "eve/notes"];
export const PLACES = [...GROUPS, ...PROJECTS];

export const RAW = ["read_code", "read_job", "play_job", "retry_job", "delete_job", "read_metadata", "in_no_bundle"];
export const BUNDLES = {
  read_code: { raw: ["read_code"], at: ["project", "group"] },
  read_job: { raw: ["read_job"], at: ["project", "group", "user"] },
  run_job: { raw: ["play_job", "retry_job"], at: ["project"] },
  delete_job: { raw: ["delete_job"], at: ["group", "instance"] },
  read_metadata: { raw: ["read_metadata"], at: ["user", "instance"] },
  old_job: { raw: ["read_job", "play_job", "delete_job"], at: ["project", "instance"], deprecated: true },
};
export const ROLES = {
  10: { project: [], group: ["read_job"] },
  20: { project: ["read_code", "read_job"], group: ["read_code", "read_job"] },
  30: { project: ["read_code", "read_job", "play_job", "retry_job"], group: ["read_code", "read_job"] },
  50: { project: RAW, group: ["read_code", "read_job", "delete_job"] },
};
export const ANONYMOUS = ["read_code"];
export const EVERYONE = ["read_metadata"];
export const BOT = ["read_job"];
export const LEGACY_SCOPES = {
  api: { raw: "all", notForBots: ["retry_job"] },
  read_api: { raw: ["read_code", "read_job", "read_metadata"] },
  run: { raw: ["play_job", "retry_job"], botsAlsoNeed: "read_api" },
  erase: { raw: ["delete_job", "read_job"], types: ["personal", "group"] },
  admin_mode: { raw: [], types: ["personal"], unlocks: "admin_mode" },
};
export const FEATURES = { code: { raw: ["read_code"], registry: true }, play: { raw: ["play_job"], registry: false } };

/** Each range, with those of `ADDRESSES` that lie in it. */
export const RANGES = {
  "10.0.0.0/8": ["10.0.0.1", "10.255.255.255", "::ffff:10.0.0.1"],
  "10.0.0.1": ["10.0.0.1", "::ffff:10.0.0.1"],
  "0.0.0.0/0": ["10.0.0.1", "10.255.255.255", "11.0.0.0", "::ffff:10.0.0.1"],
  "2001:db8::/32": ["2001:db8::1"],
  "::/0": ["2001:db8::1", "2001:db9::", "::10.0.0.1"],
};
const ADDRESSES = [...new Set(Object.values(RANGES).flat()), null];

const mostly = (usual, ...rare) =>
  fc.oneof({ weight: 12, arbitrary: usual }, ...rare.map((value) => ({ weight: 1, arbitrary: fc.constant(value) })));
const rarely = mostly(fc.constant(false), true);

const bundles = fc.subarray([...Object.keys(BUNDLES), "left_the_catalog"], { minLength: 1 });
const reach = fc.oneof(
  fc.constantFrom(...PLACES),
  fc.constantFrom("personal_projects", "all_memberships", "user", "instance"),
);

export const anyScope = fc.record({ on: reach, bundles });
export const anyGrant = fc.oneof(
  { weight: 6, arbitrary: fc.record({ scopes: fc.array(anyScope, { maxLength: 5 }) }) },
  { weight: 1, arbitrary: fc.record({ legacy: fc.subarray([...Object.keys(LEGACY_SCOPES), "left_the_catalog"]) }) },
);

const seldom = (usual, rare) => fc.oneof({ weight: 5, arbitrary: fc.constant(usual) }, rare);
const allowedIps = seldom([], fc.subarray(Object.keys(RANGES), { minLength: 1, maxLength: 3 }));
const wideOrAny = fc.oneof(anyGrant, fc.record({ legacy: fc.subarray(Object.keys(LEGACY_SCOPES), { minLength: 1 }) }));

const everything = fc.constantFrom({ legacy: ["api", "admin_mode"] }, { legacy: ["api"] });
const reviewed = fc.record({
  grant: fc.oneof(wideOrAny, everything),
  allowedIps,
  lifetimeDays: seldom(365, fc.constantFrom(9, 10, 11)),
});
/** Days are counted from today. */
const anyRule = fc.record({
  maxDays: seldom(null, fc.constantFrom(29, 30, 31)),
  legacyIn: seldom(null, fc.constantFrom("at once", -1, 0, 1)),
  forbidden: seldom([], bundles),
  approval: mostly(fc.constant(true), false, false),
  answer: fc.option(
    fc.record({
      status: fc.constantFrom("approved", "approved", "denied", "asked_again"),
      answered: reviewed,
      approved: fc.option(reviewed),
      endsIn: seldom(null, fc.constantFrom(0, 1)),
    }),
    { freq: 3 },
  ),
});

export const anyCase = fc
  .record({
    credential: mostly(fc.constant("token"), "session", "session", "none", "none", "malformed", "unknown"),
    grant: fc.oneof(anyGrant, wideOrAny),
    allowedIps,
    address: fc.constantFrom(...ADDRESSES),
    successor: seldom(null, fc.record({ grant: wideOrAny, allowedIps })),
    botOf: fc.oneof({ weight: 3, arbitrary: fc.constant(null) }, fc.constantFrom(...PLACES)),
    fineGrained: mostly(fc.constant("on"), "off", "only me", "only another"),
    featuresOff: seldom([], fc.subarray(Object.keys(FEATURES))),
    externalAuthorization: seldom(false, fc.constant(true)),
    rules: fc.oneof(
      fc.constant({}),
      fc.record({ instance: anyRule }),
      fc.dictionary(fc.constantFrom("instance", "instance", "acme", ...GROUPS), anyRule, { maxKeys: 3 }),
    ),
    shutOutOf: mostly(fc.constant([]), ["acme/core"], ["acme-labs", "acme/core/deep"]),
    ageDays: fc.constant(10),
    lifetimeDays: fc.constant(30),
    adminMode: fc.boolean(),
    overRate: rarely,
    paused: rarely,
    msLeft: mostly(fc.constantFrom(1, 86_400_000), 0, -1),
    revoked: rarely,
    blocked: rarely,
    admin: seldom(false, fc.constant(true)),
    memberships: fc.dictionary(fc.constantFrom(...PLACES), fc.constantFrom(10, 20, 25, 30, 50), { maxKeys: 4 }),
    visibility: fc.constantFrom("private", "internal", "public"),
    target: mostly(fc.constantFrom(...PLACES), "user", "user", "instance", "instance", "nowhere"),
    needs: fc.oneof(
      { weight: 16, arbitrary: fc.shuffledSubarray(RAW, { minLength: 1, maxLength: 1 }) },
      { weight: 6, arbitrary: fc.shuffledSubarray(RAW, { minLength: 2, maxLength: 2 }) },
      { weight: 3, arbitrary: fc.constantFrom(undefined, [], "anyone", "token", "session") },
    ),
  })
  .map((given) => (given.admin || given.credential !== "token" ? { ...given, botOf: null } : given));
