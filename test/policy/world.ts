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
export const LEGACY_SCOPES = { api: "all", read_api: ["read_code", "read_job", "read_metadata"] };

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

export const anyCase = fc.record({
  credential: mostly(fc.constant("token"), "session", "session", "none", "none", "malformed", "unknown"),
  grant: anyGrant,
  msLeft: mostly(fc.constantFrom(1, 86_400_000), 0, -1),
  revoked: rarely,
  blocked: rarely,
  admin: rarely,
  memberships: fc.dictionary(fc.constantFrom(...PLACES), fc.constantFrom(10, 20, 25, 30, 50), { maxKeys: 4 }),
  visibility: fc.constantFrom("private", "internal", "public"),
  target: mostly(fc.constantFrom(...PLACES), "user", "user", "instance", "instance", "nowhere"),
  needs: fc.oneof(
    { weight: 16, arbitrary: fc.shuffledSubarray(RAW, { minLength: 1, maxLength: 1 }) },
    { weight: 6, arbitrary: fc.shuffledSubarray(RAW, { minLength: 2, maxLength: 2 }) },
    { weight: 3, arbitrary: fc.constantFrom(undefined, [], "anyone", "token", "session") },
  ),
});
