import { describe, expect, test } from "vitest";
import { app, ask, GROUP, gid, narrow, PROJECT, pathOf, refusals, rest, rootToken, scopeOn, tryOut } from "./world";

describe("the skip rules let nothing out", () => {
  const SIDE = "count pageInfo { hasNextPage endCursor } edges { cursor } nodes { __typename }";

  test.each([PROJECT, "acme/empty"])("no count, cursor or emptiness of a connection in %s", async (path) => {
    const names = [
      "issues",
      "pipelines",
      "jobs",
      "labels",
      "projectMembers",
      "snippets",
      "runners",
      "pipelineSchedules",
    ];
    const query = `{ project(fullPath: "${path}") { ${names.map((name) => `${name} { ${SIDE} }`).join(" ")} } }`;
    const reply = await ask(await narrow("acme", "read_project"), query);
    expect(Object.values(reply.data.project)).toEqual(names.map(() => null));
    expect(refusals(reply).sort()).toEqual(names.map((name) => `project.${name} missing_permission`).sort());
  });

  test("no empty list of a leaf type", async () => {
    const query = '{ project(fullPath: "acme/empty") { languages { name } } }';
    expect((await ask(await narrow("acme", "read_project"), query)).data.project).toEqual({ languages: [] });
    expect(refusals(await ask(await narrow("acme", "read_label"), query))).toEqual([
      "project.languages missing_permission",
    ]);
  });

  test("no way to jobs through pipelines that the token may not read", async () => {
    const query = `{ project(fullPath: "${PROJECT}") { pipelines { nodes { jobs { count } } } } }`;
    expect(refusals(await ask(await narrow(PROJECT, "read_job"), query))).toEqual([
      "project.pipelines missing_permission",
    ]);
  });

  test("nothing that a payload's record holds or leads to", async () => {
    const scopes = [scopeOn(PROJECT, "update_work_item", "read_label", "read_project"), scopeOn("user", "read_user")];
    const fields = "title author { username } labels { count } project { name }";
    const query = `mutation { updateIssue(input: { projectPath: "${PROJECT}", iid: "1", stateEvent: CLOSE }) { errors issue { ${fields} } } }`;
    const reply = await tryOut(await app.token("owner", scopes), query);
    expect(reply.data.updateIssue).toEqual({
      errors: [],
      issue: { title: null, author: null, labels: null, project: null },
    });
    expect(reply.errors.map((error) => error.extensions.missing)).toEqual(Array(4).fill(["read_work_item"]));
  });

  test("no child that lives in a boundary above the token's", async () => {
    await rest("POST /groups/acme/labels", { name: "above", color: "#000" });
    await rest("POST /user/runners", { group_id: "acme" });
    await rest("POST /user/runners", {});
    await rest(`PUT ${pathOf(PROJECT)}/issues/2`, { add_labels: "above" });
    const query = `{ project(fullPath: "${PROJECT}") { group { __typename } runners { count }
      labels(includeAncestorGroups: true) { count } issue(iid: "2") { labels { count } } } }`;
    const seenFrom = async (where) =>
      (await ask(await narrow(where, "read_label", "read_runner", "read_work_item"), query)).data.project;
    expect(await seenFrom(PROJECT)).toEqual({
      group: null,
      runners: { count: 1 },
      labels: { count: 2 },
      issue: { labels: { count: 1 } },
    });
    expect(await seenFrom("acme")).toEqual({
      group: { __typename: "Group" },
      runners: { count: 2 },
      labels: { count: 3 },
      issue: { labels: { count: 2 } },
    });
  });

  test("no project of a group that the token may not read", async () => {
    const token = await app.token("owner", [scopeOn(GROUP, "read_label"), scopeOn(PROJECT, "read_project")]);
    const reply = await ask(token, `{ group(fullPath: "${GROUP}") { projects { count nodes { path } } } }`);
    expect(reply).toEqual({ status: 200, data: { group: { projects: { count: 1, nodes: [{ path: "api" }] } } } });
  });

  test("userPermissions needs no permission, and tells what this token can do", async () => {
    const query = `{ project(fullPath: "${PROJECT}") { userPermissions { readProject createIssue } } }`;
    expect((await ask(await narrow(PROJECT, "create_work_item"), query)).data.project.userPermissions).toEqual({
      readProject: false,
      createIssue: true,
    });
  });

  test("a boundary argument that names nothing does not fall through to the next", async () => {
    const { id } = await app.place("acme");
    const runner = (input) => `mutation { runnerCreate(input: { runnerType: INSTANCE_TYPE, ${input} }) { errors } }`;
    const file = 'title: "t", visibilityLevel: private, blobActions: [{ action: create, filePath: "f", content: "c" }]';
    const snippet = `mutation { createSnippet(input: { projectPath: "", ${file} }) { errors } }`;
    for (const query of [runner(`projectId: "${gid("Project", id)}"`), runner('groupId: "x"'), snippet]) {
      const reply = await tryOut(rootToken, query, {}, { watch: true });
      expect([reply.errors[0].extensions.reason, reply.changed], query).toEqual(["not_found", []]);
    }
  });
});
