import { describe, expect, onTestFinished, test } from "vitest";
import { ORIGIN } from "@/test/support/app";
import { PASSWORD } from "@/test/support/team";
import {
  app,
  ask,
  GROUP,
  gid,
  narrow,
  ownerToken,
  PROJECT,
  pathOf,
  refusals,
  rest,
  rootToken,
  scopeOn,
  tryOut,
} from "./world";

const issuesOf = async (path) => (await rest(`GET ${pathOf(path)}/issues?sort=asc`)).body;
const [issue, , confidential] = await issuesOf(PROJECT);
const CREATE = `mutation { createIssue(input: { projectPath: "${PROJECT}", title: "New" }) { errors issue { id } } }`;
const ISSUES = `{ project(fullPath: "${PROJECT}") { issues { nodes { title description } } } }`;
const byId = (id) => `{ issue(id: "${id}") { title } }`;

describe("a mutation finds its boundary in an argument inside its input", () => {
  test("and runs with the permission", async () => {
    const reply = await tryOut(
      await narrow(PROJECT, "create_work_item", "read_work_item"),
      CREATE,
      {},
      { watch: true },
    );
    expect(reply.data.createIssue).toEqual({
      errors: [],
      issue: { id: expect.stringMatching(/^gid:\/\/gitlab\/Issue\/\d+$/) },
    });
    expect(reply.changed).toContain("sample_issues");
  });

  test("and does not run without it", async () => {
    expect(await tryOut(await narrow(PROJECT, "read_work_item"), CREATE, {}, { watch: true })).toEqual({
      status: 200,
      changed: [],
      data: { createIssue: null },
      errors: [
        {
          message: "Insufficient permissions: the token needs [Work Item: Create] on this project.",
          path: ["createIssue"],
          locations: [{ line: 1, column: 12 }],
          extensions: {
            reason: "missing_permission",
            missing: ["create_work_item"],
            boundary: { type: "project", id: expect.any(Number) },
            fix_url: expect.stringMatching(/^http:\/\/scopewright\.test\/tokens\/\d+\/fix$/),
          },
        },
      ],
    });
  });
});

test("a type finds its boundary through an accessor", async () => {
  const reply = await ask(await narrow(PROJECT, "read_work_item"), ISSUES);
  expect([reply.errors, reply.data.project.issues.nodes.length]).toEqual([undefined, 3]);
  expect(refusals(await ask(await narrow(PROJECT, "read_project"), ISSUES))).toEqual([
    "project.issues missing_permission",
  ]);
});

test("a query finds its boundary from a global id", async () => {
  const query = byId(gid("Issue", issue.id));
  expect((await ask(await narrow(PROJECT, "read_work_item"), query)).data).toEqual({ issue: { title: issue.title } });
  const elsewhere = await ask(await narrow("acme/platform/web", "read_work_item"), query);
  expect([elsewhere.data, refusals(elsewhere)]).toEqual([{ issue: null }, ["issue outside_boundary"]]);
});

test("an entry point lets a token through to members without the permission to read the group", async () => {
  const query = `{ group(fullPath: "${GROUP.toUpperCase()}") { name groupMembers { nodes { id } } } }`;
  const reply = await ask(await narrow(GROUP, "read_member"), query);
  expect(reply.data.group.groupMembers.nodes).toHaveLength(6);
  expect([reply.data.group.name, refusals(reply)]).toEqual([null, ["group.name missing_permission"]]);
});

test("an entry point is the same 404 for what is absent, hidden, of the other type, or outside the token", async () => {
  const token = await narrow(PROJECT, "read_project");
  const { id } = await app.place(PROJECT);
  for (const path of ["acme/nothing", "vault/keys", GROUP, "acme/platform/web", "", String(id)]) {
    const { data, errors } = await ask(token, "query($path: ID!) { project(fullPath: $path) { __typename } }", {
      path,
    });
    expect(data, path).toEqual({ project: null });
    expect(errors, path).toMatchObject([
      { message: "404 Not Found", path: ["project"], extensions: { reason: "not_found" } },
    ]);
  }
  expect(refusals(await ask(token, `{ group(fullPath: "${GROUP}") { __typename } }`))).toEqual(["group not_found"]);
});

test("an id that is malformed, absent, another model's, hidden or confidential gets one and the same error", async () => {
  const token = await app.token("guest", [scopeOn(PROJECT, "read_label")]);
  const [hidden] = await issuesOf("vault/keys");
  const ids = [
    "invalid",
    gid("Issue", 999_999),
    gid("Issue", "1e0"),
    gid("Ci::Runner", issue.id),
    gid("Issue", hidden.id),
  ];
  for (const id of [...ids, gid("Issue", confidential.id)]) {
    const { data, errors } = await ask(token, byId(id));
    expect([data, errors.map(({ message, extensions }) => [message, extensions])], id).toEqual([
      { issue: null },
      [["Unable to determine boundaries for authorization", { reason: "not_found" }]],
    ]);
  }
});

describe("legacy tokens", () => {
  test("read_api may query and not mutate; api may do both", async () => {
    const reader = await app.token("owner", "read_api");
    expect((await ask(reader, ISSUES)).data.project.issues.nodes).toHaveLength(3);
    expect((await tryOut(reader, CREATE)).errors).toMatchObject([
      {
        message: "Insufficient permissions: the token needs one of the scopes [api].",
        extensions: { scopes: ["api"] },
      },
    ]);
    expect((await tryOut(ownerToken, CREATE)).data.createIssue.errors).toEqual([]);
  });

  test("a narrow scope reads what it reads over REST", async () => {
    const query = `{ currentUser { username personalAccessTokens { count } } project(fullPath: "${PROJECT}") { name languages { name } } }`;
    const project = { name: null, languages: null };
    expect((await ask(await app.token("owner", "read_user"), query)).data).toEqual({
      currentUser: { username: "owner", personalAccessTokens: null },
      project,
    });
    expect((await ask(await app.token("owner", "read_repository"), query)).data).toEqual({
      currentUser: null,
      project,
    });
  });
});

test("the owner's role applies to every kind of token", async () => {
  for (const grant of ["api", [scopeOn(PROJECT, "read_job")]]) {
    const reply = await ask(await app.token("guest", grant), `{ project(fullPath: "${PROJECT}") { jobs { count } } }`);
    expect(refusals(reply)).toEqual(["project.jobs role_too_low"]);
    expect(reply.errors[0].message).toBe(
      "Insufficient permissions: your role does not give [Job: Read] on this project.",
    );
  }
});

test("a project's token stays in its project", async () => {
  const token = await app.token({ botOf: PROJECT }, "api");
  const reply = await ask(
    token,
    `{ own: project(fullPath: "${PROJECT}") { path group { name } } other: project(fullPath: "acme/platform/web") { path } }`,
  );
  expect(reply.data).toEqual({ own: { path: "api", group: null }, other: null });
});

test("the instance's switch stops fine-grained tokens, and only those", async () => {
  const token = await narrow(PROJECT, "read_work_item");
  const set = (value) => rest("PUT /api/v1/admin/settings", { fine_grained_tokens: value });
  onTestFinished(() => set("on"));
  await set("off");
  expect(await ask(token, ISSUES)).toMatchObject({ status: 403, reason: "feature_disabled" });
  expect((await ask(ownerToken, ISSUES)).data.project.issues.nodes).toHaveLength(3);
});

test("an anonymous caller reads what is public, and cannot tell hidden from absent", async () => {
  const reply = await ask(
    undefined,
    `{ project(fullPath: "open/docs") { issues { count } jobs { count } snippets { count } } }`,
  );
  expect(reply.data.project).toEqual({ issues: { count: 2 }, jobs: null, snippets: { count: 0 } });
  const [hidden, absent] = await Promise.all(
    [PROJECT, "no/such"].map((path) => ask(undefined, `{ project(fullPath: "${path}") { id } }`)),
  );
  expect([hidden, refusals(hidden)]).toEqual([absent, ["project unknown_token"]]);
});

describe("the endpoint", () => {
  test("answers 401 to a dead token, even for what is public", async () => {
    const token = await app.token("owner", "api");
    await rest("DELETE /personal_access_tokens/self", undefined, token);
    expect(await ask(token, "{ __typename }")).toMatchObject({ status: 401, reason: "revoked" });
    expect(await ask("nonsense", "{ __typename }")).toMatchObject({ status: 401, reason: "malformed_token" });
  });

  test("judges a session by its role, and refuses one from another site", async () => {
    const headers = await app.signIn("developer", PASSWORD);
    const query = `{ project(fullPath: "${PROJECT}") { jobs { count } runners { count } } }`;
    expect(refusals(await ask(undefined, query, {}, { headers }))).toEqual(["project.runners role_too_low"]);
    const foreign = { headers: { ...headers, Origin: `${ORIGIN}.example` } };
    expect(await ask(undefined, CREATE, {}, foreign)).toMatchObject({ status: 403, reason: "cross_origin" });
  });

  test("takes a query by GET, but no mutation, even one chosen by name", async () => {
    const get = (params) => app.call(`GET /api/graphql?${new URLSearchParams(params)}`, { token: rootToken });
    const query = `query Read($path: ID!) { project(fullPath: $path) { path } } ${CREATE.replace("mutation", "mutation Write")}`;
    const read = await get({ query, operationName: "Read", variables: JSON.stringify({ path: PROJECT }) });
    expect(read.body).toEqual({ data: { project: { path: "api" } } });
    const write = await get({ query, operationName: "Write" });
    expect([write.status, write.headers.get("allow")]).toEqual([405, "POST"]);
    expect(await issuesOf(PROJECT)).toHaveLength(3);
  });

  test.each([
    ["{ nope }", 'Cannot query field "nope"'],
    ["{ metadata {", "Syntax Error"],
    ['{ issue(id: "\u0007', "Syntax Error"],
    ["query A { __typename } query B { __typename }", "operationName"],
    ["subscription { __typename }", "ubscription"],
    ["query($id: IssueID!) { issue(id: $id) { id } }", 'Variable "$id"'],
  ])("says what is wrong with %j", async (query, text) => {
    const { status, data, errors } = await ask(rootToken, query);
    expect([status, data, errors[0].extensions.reason]).toEqual([200, undefined, "invalid_query"]);
    expect(errors.map((error) => error.message).join()).toContain(text);
  });

  test("refuses a missing query, variables that are no object, and an escaped NUL", async () => {
    expect(await ask(rootToken, undefined)).toMatchObject({ status: 400, error: "query is missing" });
    expect(await ask(rootToken, "{ __typename }", "{")).toMatchObject({ status: 400, field: "variables" });
    expect(refusals(await ask(rootToken, '{ project(fullPath: "a\\u0000") { id } }'))).toEqual([
      "project bad_parameter",
    ]);
  });
});
