import { describe, expect, test } from "vitest";
import { objectTypesOf } from "@/lib/api/graphql/enforce/guard";
import { assembleSchema } from "@/lib/api/graphql/schema";
import { managementGraph } from "@/lib/api/graphql/tokens/graph";
import { sampleGraph } from "@/lib/sample/graphql/graph";
import { valuesAt, walk } from "./schema-walk";
import {
  app,
  ask,
  everywhere,
  GROUP,
  gid,
  ownerToken,
  PROJECT,
  pathOf,
  refusals,
  rest,
  rootToken,
  tryOut,
} from "./world";

const schema = assembleSchema([managementGraph, sampleGraph]);
const here = pathOf(PROJECT);
const list = async (path) => (await rest(`GET ${here}/${path}`)).body;

// So that every field has a value somewhere.
const issue = (await rest(`POST ${here}/issues`, { title: "Full", labels: "bug" })).body;
await rest(`PUT ${here}/issues/${issue.iid}`, { state_event: "close" });
await rest(`POST ${here}/pipeline_schedules`, { description: "Mine", ref: "main", cron: "0 1 * * *" });
await rest("POST /snippets", { title: "Mine", file_name: "a", content: "a" });
await rest(`POST /groups/${encodeURIComponent(GROUP)}/labels`, { name: "team", color: "#000" });
await rest("POST /user/runners", { group_id: GROUP });
await ask(
  rootToken,
  "mutation { userPreferencesUpdate(input: { issuesSort: CREATED_ASC, useWorkItemsView: true }) { errors } }",
);
const jobs = await list("jobs");
const job = (status) => gid("Ci::Build", jobs.find((each) => each.status === status).id);
const pipeline = (status) => gid("Ci::Pipeline", jobs.find((each) => each.status === status).pipeline.id);
await rest(`POST ${here}/jobs/${jobs.find((each) => each.status === "success").id}/erase`);
await app.issue("root", [{ at: PROJECT, permissions: ["read_job"] }], { description: "Has one" });
const [runner] = await list("runners?type=project_type");

const fields = walk(schema, {
  "Query.project": `(fullPath: "${PROJECT}")`,
  "Query.group": `(fullPath: "${GROUP}")`,
  "Query.issue": `(id: "${gid("Issue", issue.id)}")`,
  "Query.runner": `(id: "${gid("Ci::Runner", runner.id)}")`,
  "Project.issue": `(iid: "${issue.iid}")`,
});

/** The assignable permission that each type takes, stated apart from the schema. Null: open to whoever reaches it. */
const NEEDS = {
  AccessLevel: "read_member",
  AccessTokenGranularScope: "read_personal_access_token",
  AccessTokenPermission: null,
  CiJob: "read_job",
  CiJobArtifact: "read_job_artifact",
  CiRunner: "read_runner",
  CurrentUser: "read_user",
  Group: "read_group",
  GroupMember: "read_member",
  GroupPermissions: null,
  Issue: "read_work_item",
  IssuePermissions: null,
  Label: "read_label",
  MemberInterface: "read_member",
  Metadata: "read_metadata",
  PersonalAccessToken: "read_personal_access_token",
  Pipeline: "read_pipeline",
  PipelineSchedule: "read_pipeline_schedule",
  Project: "read_project",
  ProjectMember: "read_member",
  ProjectPermissions: null,
  RepositoryLanguage: "read_project",
  Snippet: "read_snippet",
  UserCore: "read_user",
  UserPreferences: "read_preference",
};

/** A field takes the permission of what it returns, or else its owner's. Going to one project or group takes none. */
function needOf({ type, returned, wrapper }) {
  if (wrapper || ["Project", "Group"].includes(returned.name)) return [];
  const name = returned.name.replace(/Connection$/, "");
  const need = NEEDS[name in NEEDS ? name : type.name];
  if (need === undefined) throw new Error(`NEEDS lacks ${type.name} or ${name}.`);
  return need ?? [];
}

const byName = new Map(fields.map((field) => [field.name, field]));
const needsAlong = (steps) => [...new Set(steps.flatMap(({ name }) => needOf(byName.get(name))))].sort();

const issued = new Map();
function tokenOf(owner, scopes) {
  const key = JSON.stringify([owner, scopes]);
  if (!issued.has(key)) issued.set(key, app.token(owner, scopes));
  return issued.get(key);
}
// A token on the way to a project needs some permission there, and no field takes this one.
const exactly = (needs, owner = "root") =>
  tokenOf(
    owner,
    everywhere(({ name }) => [...needs, "read_release"].includes(name)),
  );
const allBut = (need) =>
  tokenOf(
    "root",
    everywhere(({ name }) => name !== need),
  );
const onAnotherGroup = await app.token("root", everywhere(() => true, "vault").slice(0, 1));

test("the walk reaches every field that is not a mutation's", () => {
  const all = objectTypesOf(schema)
    .filter(({ name }) => name !== "Mutation" && !name.endsWith("Payload"))
    .flatMap((type) => Object.keys(type.getFields()).map((name) => `${type.name}.${name}`));
  expect([...byName.keys()].sort()).toEqual(all.sort());
});

test.each(fields)(
  "$name shows with exactly its permissions, and not without any one of them",
  async ({ name, query, steps }) => {
    const needs = needsAlong(steps);
    const allowed = await ask(await exactly(needs), query);
    expect(allowed.errors).toBeUndefined();
    expect(valuesAt(allowed.data, steps)).not.toEqual([]);

    for (const need of needs) {
      const denied = await ask(await allBut(need), query);
      // A group's projects are filtered, as over REST, not refused.
      if (steps.some((step) => step.name === "Group.projects")) {
        const { data } = await ask(
          await allBut(need),
          `{ group(fullPath: "${GROUP}") { projects { count nodes { id } } } }`,
        );
        expect(data.group.projects).toEqual({ count: 0, nodes: [] });
        continue;
      }
      expect(valuesAt(denied.data, steps), need).toEqual([]);
      expect(denied.errors[0], need).toMatchObject({
        message: expect.stringMatching(/^Insufficient permissions: the token needs \[.+\]/),
        path: expect.arrayContaining([steps[0].key]),
        extensions: { reason: "missing_permission", missing: [need] },
      });
    }

    const isOpen = /^(Query.a|A)ccessTokenPermission/.test(name);
    for (const token of [onAnotherGroup, undefined])
      expect(valuesAt((await ask(token, query)).data, steps).length > 0).toBe(isOpen);
  },
);

const victim = async (owner) =>
  gid(
    "PersonalAccessToken",
    (await app.issue(owner, [{ access: "user", permissions: ["rotate_personal_access_token"] }])).id,
  );
const idOf = async (model, path) => gid(model, (await app.place(path)).id);
const projectPath = PROJECT;
const file = {
  title: "t",
  visibilityLevel: "private",
  blobActions: [{ action: "create", filePath: "f", content: "c" }],
};
const child = { name: "child", granularScopes: [{ access: "USER", permissions: ["create_personal_access_token"] }] };

/** Name, boundary type, the assignable permission, the table that it writes, input, and what the payload then holds. */
const MUTATIONS = [
  [
    "createIssue",
    "project",
    "create_work_item",
    "sample_issues",
    { projectPath, title: "New" },
    "issue",
    { title: "New", state: "opened" },
  ],
  [
    "updateIssue",
    "project",
    "update_work_item",
    "sample_issues",
    { projectPath, iid: "1", stateEvent: "CLOSE" },
    "issue",
    { iid: "1", state: "closed" },
  ],
  [
    "labelCreate",
    "project",
    "create_label",
    "sample_labels",
    { projectPath, title: "new" },
    "label",
    { title: "new", color: "#6699cc" },
  ],
  [
    "labelCreate",
    "group",
    "create_label",
    "sample_labels",
    { groupPath: GROUP, title: "new", color: "#fff" },
    "label",
    { color: "#fff" },
  ],
  ["jobPlay", "project", "run_job", "sample_jobs", { id: job("manual") }, "job", { status: "PENDING" }],
  ["jobRetry", "project", "run_job", "sample_jobs", { id: job("failed") }, "job", { status: "PENDING", name: "test" }],
  ["jobCancel", "project", "update_job", "sample_jobs", { id: job("running") }, "job", { status: "CANCELED" }],
  [
    "pipelineCancel",
    "project",
    "update_pipeline",
    "sample_jobs",
    { id: pipeline("running") },
    "pipeline",
    { status: "CANCELED" },
  ],
  [
    "pipelineRetry",
    "project",
    "update_pipeline",
    "sample_jobs",
    { id: pipeline("failed") },
    "pipeline",
    { status: "PENDING" },
  ],
  [
    "pipelineScheduleCreate",
    "project",
    "create_pipeline_schedule",
    "sample_schedules",
    { projectPath, description: "d", ref: "main", cron: "0 3 * * *" },
    "pipelineSchedule",
    { cron: "0 3 * * *", active: true },
  ],
  [
    "runnerCreate",
    "project",
    "create_runner",
    "sample_runners",
    { runnerType: "PROJECT_TYPE", projectId: await idOf("Project", PROJECT), tagList: ["a"] },
    "runner",
    { runnerType: "PROJECT_TYPE", tagList: ["a"] },
  ],
  [
    "runnerCreate",
    "group",
    "create_runner",
    "sample_runners",
    { runnerType: "GROUP_TYPE", groupId: await idOf("Group", GROUP) },
    "runner",
    { runnerType: "GROUP_TYPE" },
  ],
  [
    "runnerCreate",
    "instance",
    "create_runner",
    "sample_runners",
    { runnerType: "INSTANCE_TYPE" },
    "runner",
    { runnerType: "INSTANCE_TYPE" },
  ],
  [
    "createSnippet",
    "project",
    "create_snippet",
    "sample_snippets",
    { projectPath, ...file },
    "snippet",
    { rawUrl: expect.stringContaining("/projects/") },
  ],
  [
    "createSnippet",
    "user",
    "create_snippet",
    "sample_snippets",
    file,
    "snippet",
    { rawUrl: expect.stringContaining("/v4/snippets/") },
  ],
  [
    "userPreferencesUpdate",
    "user",
    "update_preference",
    "sample_preferences",
    { issuesSort: "UPDATED_ASC" },
    "userPreferences",
    { issuesSort: "UPDATED_ASC", useWorkItemsView: true },
  ],
  ["personalAccessTokenCreate", "user", "create_personal_access_token", "tokens", child],
  ["personalAccessTokenRotate", "user", "rotate_personal_access_token", "tokens", { id: await victim("root") }],
  ["personalAccessTokenRevoke", "user", "revoke_personal_access_token", "tokens", { id: await victim("root") }],
];

test("every mutation is tried at each of its boundary types", () => {
  const declared = app.services.graphqlOperations.filter(({ kind }) => kind === "mutation");
  expect(declared.map(({ name }) => name).sort()).toEqual(Object.keys(schema.getMutationType().getFields()).sort());
  const cases = declared.flatMap(({ name, boundaryTypes }) => boundaryTypes.map((type) => `${name} ${type}`));
  expect(MUTATIONS.map(([name, type]) => `${name} ${type}`).sort()).toEqual(cases.sort());
});

describe.each(MUTATIONS)("%s on the %s", (name, type, need, table, input, key, record) => {
  const inputType = schema.getMutationType().getFields()[name].args[0].type;
  const run = async (token, payload = "", watch = true) =>
    tryOut(
      await token,
      `mutation($input: ${inputType}) { ${name}(input: $input) { errors clientMutationId ${payload} } }`,
      { input: { ...input, clientMutationId: "c" } },
      { watch },
    );

  test("runs with exactly its permission", async () => {
    const { data, errors, changed } = await run(exactly([need]));
    expect([data[name], errors]).toEqual([{ errors: [], clientMutationId: "c" }, undefined]);
    expect(changed).toContain(table);
  });

  if (key)
    test("returns its record, which only a token that may read it can see", async () => {
      const payload = `${key} { ${Object.keys(record).join(" ")} }`;
      expect((await run(rootToken, payload, false)).data[name][key]).toEqual(record);
      const blind = await run(exactly([need]), payload, false);
      expect(Object.values(blind.data[name][key])).toEqual(Object.keys(record).map(() => null));
    });

  test("does not run for anyone else", async () => {
    const byRole = { project: "outsider", group: "guest", instance: "owner" }[type];
    const callers = [
      [await allBut(need), "missing_permission"],
      [await tokenOf("root", "read_api"), "missing_permission"],
      [onAnotherGroup, "outside_boundary"],
      [undefined, "unknown_token"],
      ...(byRole ? [[await exactly([need], byRole), type === "project" ? "not_found" : "role_too_low"]] : []),
    ];
    for (const [token, reason] of callers) {
      const reply = await run(token);
      expect([reply.data, refusals(reply), reply.changed]).toEqual([{ [name]: null }, [`${name} ${reason}`], []]);
    }
  });
});

test.each([
  [`jobPlay(input: { id: "${job("failed")}" })`, "Unplayable Job"],
  [`jobRetry(input: { id: "${job("manual")}" })`, "Job is not retryable"],
  [`createIssue(input: { projectPath: "${PROJECT}", title: " " })`, "title is empty"],
  [`updateIssue(input: { projectPath: "${PROJECT}", iid: "1", title: null })`, "at least one parameter"],
  [`labelCreate(input: { projectPath: "${PROJECT}", groupPath: "vault", title: "x" })`, "groupPath cannot be sent"],
  [
    `runnerCreate(input: { runnerType: INSTANCE_TYPE, groupId: "${await idOf("Group", GROUP)}" })`,
    "runnerType does not fit",
  ],
  [
    `pipelineScheduleCreate(input: { projectPath: "${PROJECT}", description: "d", ref: "main", cron: "x" })`,
    "cron must be",
  ],
  [
    'createSnippet(input: { title: "t", visibilityLevel: private, blobActions: [] })',
    "blobActions must hold exactly one",
  ],
  ["userPreferencesUpdate(input: {})", "at least one parameter"],
])("%s changes nothing, and says why in its payload", async (call, why) => {
  const { data, changed } = await tryOut(ownerToken, `mutation { result: ${call} { errors } }`, {}, { watch: true });
  expect([data.result.errors, changed]).toEqual([[expect.stringContaining(why)], []]);
});

test("a name that is taken is reported in the payload too", async () => {
  const query = `mutation { labelCreate(input: { projectPath: "${PROJECT}", title: "bug" }) { errors label { id } } }`;
  expect((await ask(ownerToken, query)).data.labelCreate).toEqual({
    errors: ["name has already been taken"],
    label: null,
  });
});

test("a check inside a mutation is a denial like any other", async () => {
  const query = `mutation { createIssue(input: { projectPath: "${PROJECT}", title: "t", labels: ["fresh"] }) { errors } }`;
  const reply = await tryOut(await exactly(["create_work_item"]), query, {}, { watch: true });
  expect([reply.errors[0].extensions.missing, reply.changed]).toEqual([["create_label"], []]);
  expect(refusals(await tryOut(await tokenOf("guest", "api"), query))).toEqual(["createIssue role_too_low"]);
});

test("a job's id does not name the pipeline with the same number", async () => {
  const id = pipeline("running").replace("Pipeline", "Build");
  const reply = await tryOut(rootToken, `mutation { pipelineCancel(input: { id: "${id}" }) { errors } }`);
  expect(refusals(reply)).toEqual(["pipelineCancel not_found"]);
});
