import { describe, expect, it } from "vitest";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { bundle, type Files, JOB, loadWith, RUN_JOB, rawFile, roleFile, runJob } from "./test-config";

type Case = [mistake: string, changes: Files, file: string, message: RegExp];

const PLAY = `${RAW_DIR}/job/play.yml`;
const METADATA = `${JOB}/.metadata.yml`;
const GUEST = "authz/roles/guest.yml";
const PRESET = "authz/presets/ci.yml";
const scope = (name: string, extra: object): Files => ({
  [`authz/legacy_scopes/${name}.yml`]: { name, description: "Scope.", permissions: "all", ...extra },
});
const inScope = (mistake: string, extra: object, message: RegExp): Case => [
  mistake,
  scope("ci", extra),
  "authz/legacy_scopes/ci.yml",
  message,
];
const inFeature = (mistake: string, extra: object, message: RegExp): Case => [
  mistake,
  { "authz/features/ci.yml": { name: "CI", description: "Feature.", permissions: ["read_job"], ...extra } },
  "authz/features/ci.yml",
  message,
];
const preset = (permissions: string[], extra: object = {}): Files => ({
  [PRESET]: { name: "CI", description: "Preset.", permissions, ...extra },
});
const inRunJob = (mistake: string, extra: object, message: RegExp): Case => [
  mistake,
  { [RUN_JOB]: runJob(extra) },
  RUN_JOB,
  message,
];
const inGuest = (mistake: string, extra: object, message: RegExp): Case => [
  mistake,
  roleFile("guest", 10, extra),
  GUEST,
  message,
];
const movedTo = (mistake: string, file: string, message: RegExp): Case => [
  mistake,
  { [RUN_JOB]: null, [file]: runJob() },
  file,
  message,
];

const UNSAFE: Case[] = [
  ["broken YAML in a bundle", { [RUN_JOB]: "name: [", ...preset(["run_job"]) }, RUN_JOB, /Invalid YAML at line/],
  ["broken YAML in a raw file", { [PLAY]: "name: [" }, PLAY, /Invalid YAML/],
  ["broken YAML in metadata", { [METADATA]: "name: [" }, METADATA, /Invalid YAML/],
  ["a repeated key", { [RUN_JOB]: "deprecated: true\ndeprecated: false" }, RUN_JOB, /appears twice/],
  ["an empty bundle", { [RUN_JOB]: "# to do" }, RUN_JOB, /empty/],
  ["a list for a file", { [RUN_JOB]: "- run_job" }, RUN_JOB, /list or a bare value/],
  ["an oversize file", { [RUN_JOB]: "#".repeat(256 * 1024 + 1) }, RUN_JOB, /256 KiB/],
  inRunJob("no name", { name: undefined }, /"name" is missing/),
  inRunJob("no description", { description: undefined }, /"description" is missing/),
  inRunJob("no boundaries", { boundaries: undefined }, /"boundaries" is missing/),
  inRunJob("empty boundaries", { boundaries: [] }, /"boundaries" cannot be \[\]/),
  inRunJob("empty permissions", { permissions: [] }, /"permissions" cannot be \[\]/),
  inRunJob("an unknown boundary", { boundaries: ["project", "org"] }, /"boundaries" cannot hold "org"/),
  inRunJob("a misspelled optional key", { depreciated: true }, /Unknown key "depreciated".*Rename it to "deprecated"/),
  inRunJob("a misspelled required key", { boundaries: undefined, boundary: ["project"] }, /Rename it to "boundaries"/),
  inRunJob("a key named like a built-in", { constructor: 1 }, /Unknown key "constructor"/),
  inRunJob("a flag that is neither true nor false", { deprecated: "soon" }, /true or false/),
  inRunJob("an unknown key in a condition", { assignable_when: [{ condition: "admin", at: [] }] }, /unknown key "at"/),
  inRunJob("an undefined raw permission", { permissions: ["play_job", "stop_job"] }, /"stop_job" is not defined/),
  inRunJob("a raw permission in two bundles", { permissions: ["read_job"] }, /"read_job" is also in read_job/),
  inRunJob("a bundle name against its path", { name: "start_job" }, /does not match the path.*name: run_job/),
  ["a raw name against its path", rawFile("play", "job", { name: "start_job" }), PLAY, /does not match the path/],
  ["a raw file's unknown boundary", rawFile("play", "job", { boundaries: ["org"] }), PLAY, /cannot hold "org"/],
  ["capitals in a name", rawFile("Stop", "job"), `${RAW_DIR}/job/Stop.yml`, /not a valid name/],
  [".yaml beside .yml", { [`${JOB}/run.yaml`]: runJob() }, RUN_JOB, /Duplicate name.*run\.yaml/],
  ["a copy left behind", { [`${JOB}/run copy.yml`]: runJob() }, `${JOB}/run copy.yml`, /does not match the path/],
  [
    "one name in two categories",
    { [`${BUNDLES_DIR}/other/job/run.yml`]: runJob() },
    `${BUNDLES_DIR}/other/job/run.yml`,
    /Duplicate name/,
  ],
  movedTo("a bundle too shallow", `${BUNDLES_DIR}/job/run.yml`, /wrong depth/),
  movedTo("a bundle too deep", `${BUNDLES_DIR}/ci_cd/extra/job/run.yml`, /wrong depth/),
  ["a raw file too deep", rawFile("stop", "ci/job"), `${RAW_DIR}/ci/job/stop.yml`, /wrong depth/],
  ["metadata without its dot", { [`${JOB}/metadata.yml`]: "name: Job" }, `${JOB}/metadata.yml`, /\.metadata\.yml/],
  inGuest("a role's unknown key", { permisions: [] }, /Rename it to "permissions"/),
  inGuest("a role with no level", { access_level: undefined }, /"access_level" is missing/),
  inGuest("a role at level 0", { access_level: 0 }, /cannot be 0/),
  inGuest("a role name against its path", { name: "visitor" }, /does not match the path/),
  inGuest("an unknown parent", { inherits_from: ["nobody"] }, /"nobody", which is not a membership role/),
  inGuest("a role that inherits itself", { inherits_from: "guest" }, /cycle/),
  [
    "a role cycle",
    { ...roleFile("guest", 10, { inherits_from: "owner" }), ...roleFile("owner", 50, { inherits_from: "guest" }) },
    GUEST,
    /cycle/,
  ],
  ["two roles on one level", { ...roleFile("ally", 10), ...roleFile("guest", 10) }, GUEST, /also has access level 10/],
  [
    "an anonymous role that inherits",
    { ...roleFile("guest", 10), ...roleFile("anonymous", undefined, { permissions: [], inherits_from: "guest" }) },
    "authz/roles/anonymous.yml",
    /Unknown key "inherits_from"/,
  ],
  ["a roles folder with no role", { "authz/roles/README.md": "Soon." }, "authz/roles", /no membership role/],
  ["a legacy scope's unknown key", scope("api", { except: [] }), "authz/legacy_scopes/api.yml", /Unknown key/],
  ["a legacy scope's odd word", scope("api", { permissions: "none" }), "authz/legacy_scopes/api.yml", /"none"/],
  ["a legacy scope named granular", scope("granular", {}), "authz/legacy_scopes/granular.yml", /reserved/],
  inScope("an unknown token type", { token_types: ["deploy"] }, /"deploy"/),
  inScope("blank token types", { token_types: null }, /cannot be empty/),
  inScope("no token types", { token_types: [] }, /one or more/),
  inScope("a misspelled token_types", { token_type: ["personal"] }, /Rename it to "token_types"/),
  inScope("an unknown personal-only permission", { personal_only: ["push_cod"] }, /"push_cod", which is not defined/),
  inScope("a personal-only pattern that matches nothing", { personal_only: ["push_*"] }, /"push_\*"/),
  inScope("an unknown companion scope", { bots_also_need: "read_registry" }, /"bots_also_need" names/),
  inScope("a scope's unknown feature", { feature: "registry" }, /"feature" names/),
  inScope("an unknown power", { unlocks: "root" }, /one of sudo, admin_mode/),
  inScope("an unknown breadth", { breadth: "wide" }, /one of everything, broad, narrow/),
  inScope("admin_only that is no flag", { admin_only: "maybe" }, /true or false/),
  inFeature("a feature's unknown permission", { permissions: ["read_jobs"] }, /"read_jobs" is not defined/),
  inFeature("a feature that lists a bundle", { permissions: ["run_job"] }, /assignable permission/),
  inFeature("a feature with no permissions", { permissions: [] }, /one or more/),
  inFeature("a feature's misspelled key", { regisrty: true }, /Rename it to "registry"/),
  ["a preset with no name", preset(["run_job"], { name: undefined }), PRESET, /"name" is missing/],
];

const TOLERATED: Case[] = [
  ["no resource metadata", { [METADATA]: null }, METADATA, /no metadata file/],
  ["empty resource metadata", { [METADATA]: "" }, METADATA, /no description/],
  ["a blank resource description", { [METADATA]: "name: Job\ndescription:" }, METADATA, /no description/],
  ["a misspelled metadata key", { [METADATA]: "descripton: Jobs." }, METADATA, /Rename it to "description"/],
  ["two metadata files", { [`${JOB}/_metadata.yml`]: "name: X" }, `${JOB}/_metadata.yml`, /same folder/],
  ["misplaced metadata", { [`${JOB}/x/.metadata.yml`]: "name: X" }, `${JOB}/x/.metadata.yml`, /ignored/],
  ["a raw file's unknown key", rawFile("play", "job", { owner: "ci" }), PLAY, /Unknown key "owner"/],
  ["a plural resource", rawFile("read", "job_logs"), `${RAW_DIR}/job_logs/read.yml`, /plural/],
  ...["change", "edit", "modify", "set", "destroy", "list", "view", "admin", "manage", "write", "configure"].map(
    (action): Case => [`the action ${action}`, rawFile(action, "job"), `${RAW_DIR}/job/${action}.yml`, /not allowed/],
  ),
  [
    "a bundle's refused action",
    { [`${JOB}/read.yml`]: null, [`${JOB}/view.yml`]: bundle("view_job", ["read_job"]) },
    `${JOB}/view.yml`,
    /Use "read"/,
  ],
  [
    "a bundle outside its folder",
    { "authz/permission_groups/job/run.yml": runJob() },
    "authz/permission_groups/job",
    /outside assignable_permissions/,
  ],
  inRunJob("an unknown consumer", { available_for: ["tokens"] }, /unknown value "tokens"/),
  inRunJob("an unknown condition", { assignable_when: [{ condition: "Admin" }] }, /"Admin" is unknown/),
  inRunJob(
    "a condition at another boundary",
    { assignable_when: [{ condition: "admin", boundaries: ["user"] }] },
    /user/,
  ),
  inRunJob("a deprecated bundle's lost raw permission", { deprecated: true, permissions: ["gone_job"] }, /"gone_job"/),
  inGuest("a role's unknown permission", { permissions: ["fly_job"] }, /"fly_job" is not defined/),
  inGuest("a role that lists a bundle", { group_permissions: ["run_job"] }, /That is an assignable permission/),
  ["a scope's unknown permission", scope("ci", { permissions: ["all"] }), "authz/legacy_scopes/ci.yml", /"all" is not/],
  ["a preset's unknown permission", preset(["read_job", "retry_job"]), PRESET, /"retry_job" is not defined/],
  [
    "a preset's hidden permission",
    { ...preset(["run_job"]), [RUN_JOB]: runJob({ deprecated: true }) },
    PRESET,
    /not offered/,
  ],
];

describe.each([
  ["unsafe", UNSAFE, true],
  ["tolerated", TOLERATED, false],
])("exactly one %s problem", (_severity, cases, unsafe) => {
  it.each(cases)("for %s", (_mistake, changes, file, message) => {
    const { catalog, problems } = loadWith(changes);
    expect(problems).toEqual([{ file, unsafe, message: expect.any(String), fix: expect.stringMatching(/\w/) }]);
    expect(`${problems[0]?.message} ${problems[0]?.fix}`).toMatch(message);
    expect(catalog.assignable.has("run_job")).toBe(!unsafe);
  });
});

describe("no problem", () => {
  it.each(
    "status access alias analytics analysis dependency_proxy ip_address dns kubernetes secrets_manager".split(" "),
  )("for the singular resource %s", (resource) => expect(loadWith(rawFile("read", resource)).problems).toEqual([]));

  it("for a refused word in the resource, or at the start of a longer action", () => {
    expect(loadWith({ ...rawFile("read", "admin_role"), ...rawFile("settle", "job") }).problems).toEqual([]);
  });

  it("for a deprecated bundle that shares raw permissions and keeps a refused name", () => {
    const old = bundle("manage_job", ["play_job", "read_job"], { deprecated: true });
    expect(loadWith({ [`${JOB}/manage.yml`]: old }).problems).toEqual([]);
  });
});

it("reports every problem in one run, several in one file included", () => {
  const { problems } = loadWith({
    [PLAY]: "name: [",
    [METADATA]: null,
    [RUN_JOB]: runJob({ colour: "red", boundaries: ["org"], permissions: ["play_job", "stop_job"] }),
    ...roleFile("guest", 10, { permissions: ["play_job", "fly_job"] }),
    ...preset(["run_job", "fly_job"]),
  });
  expect(problems.map(({ file }) => file)).toEqual([PLAY, RUN_JOB, RUN_JOB, RUN_JOB, METADATA, GUEST, PRESET]);
});
