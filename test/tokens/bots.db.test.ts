import { describe, expect, test } from "vitest";
import { dump } from "@/test/support/team";
import { API, app, edit, eventsOf, idOf, may, on, outcome, rotate, TOKENS, urlOf, WEB, works } from "./company";

const as = {};
for (const name of ["owner", "maintainer", "dev", "root"]) as[name] = { token: await app.token(name, "api") };
const tokensOf = (path) => `${urlOf(path)}/access_tokens`;
const create = (path, fields = {}, by = as.owner) =>
  app.call(`POST ${tokensOf(path)}`, { ...by, body: { name: "deploy", scopes: ["api"], ...fields } });
const fineGrained = (...granular_scopes) => ({ scopes: undefined, granular_scopes });

test.each([
  ["project", API],
  ["group", "acme/platform"],
])("a %s token is created, listed, shown, rotated and revoked", async (type, path) => {
  const { status, body } = await create(path, { name: `life of ${type}` });
  const { token, ...shown } = body;
  expect([status, shown]).toMatchObject([201, { access_level: 40, resource_type: type, resource_id: idOf(path) }]);
  expect((await app.call(`GET ${tokensOf(path)}/${body.id}`, as.owner)).body).toEqual(shown);
  expect((await app.call(`GET ${tokensOf(path)}?search=life&state=active`, as.owner)).body).toEqual([shown]);
  expect((await app.call(`GET ${tokensOf(path)}/self`, { token })).body.id).toBe(body.id);
  expect((await app.call("GET /user", { token })).body).toMatchObject({ id: body.user_id, bot: true });
  expect((await app.call(`GET ${urlOf(path)}/members/${body.user_id}`, as.owner)).body.access_level).toBe(40);

  const next = (await app.call(`POST ${tokensOf(path)}/${body.id}/rotate`, as.owner)).body;
  expect(next).toMatchObject({ user_id: body.user_id, access_level: 40, expires_at: "2030-06-22" });
  expect(outcome(await app.call(`DELETE ${tokensOf(path)}/${next.id}`, as.owner))).toBe(204);
  expect([await works(token), await works(next.token)]).toEqual(["401 revoked", "401 revoked"]);
  expect((await eventsOf(body.id)).map(({ action }) => action)).toEqual(["token.created", "token.rotated"]);
});

describe.each([
  ["legacy", {}],
  ["fine-grained", fineGrained(on("all_memberships", "read_project", "read_group"))],
])("a %s token", (_kind, fields) => {
  test.each([
    [API, [API, "vault/docs"], []],
    ["acme/platform", [API, WEB, "vault/docs"], ["acme/platform"]],
  ])("of %s reaches only %j and %j", async (path, projects, groups) => {
    const { token } = (await create(path, fields)).body;
    const listed = async (list) =>
      (await app.call(`GET ${list}`, { token })).body.map((row) => row.path_with_namespace ?? row.full_path).sort();
    expect([await listed("/projects"), await listed("/groups")]).toEqual([projects, groups]);
    for (const hidden of ["acme", "acme/site", "vault/handbook", "vault/keys"])
      expect(outcome(await app.call(`GET ${urlOf(hidden)}`, { token })), hidden).toBe("404 not_found");
  });
});

test("a bot is held to its role, and to roles/bot.yml at the user boundary", async () => {
  const { token } = (await create(API, { access_level: 20 })).body;
  expect([await may(token, "read_job", API), await may(token, "retry_job", API)]).toEqual(["allowed", "role_too_low"]);
  const snippet = { title: "t", file_name: "f", content: "c" };
  expect(outcome(await app.call("POST /snippets", { token, body: snippet }))).toBe("403 role_too_low");
});

test.each([
  ["a developer", "dev", API, { access_level: 10 }, "403 role_too_low"],
  ["a maintainer, on a group", "maintainer", "acme", { access_level: 10 }, "403 role_too_low"],
  ["a role above the creator's", "maintainer", API, { access_level: 50 }, "403 role_too_low"],
  ["a lower role that holds more", "maintainer", API, { access_level: 15 }, "403 role_too_low"],
  ["no such role", "owner", API, { access_level: 35 }, "400 bad_parameter"],
  ["a scope on a sibling", "owner", API, fineGrained(on(WEB, "read_job")), "404 not_found"],
  ["a scope on the group above", "owner", API, fineGrained(on("acme", "read_job")), "404 not_found"],
  ["a scope on a public project", "owner", API, fineGrained(on("vault/docs", "read_job")), "404 not_found"],
  ["an instance scope", "root", API, fineGrained(on("instance", "read_user")), "422 unprocessable"],
  ["personal projects", "owner", API, fineGrained(on("personal_projects", "read_job")), "422 unprocessable"],
])("%s: refused, and no bot is left behind", async (_title, by, path, fields, expected) => {
  const { users, memberships } = await dump(app.db);
  expect(outcome(await create(path, fields, as[by]))).toBe(expected);
  expect(await dump(app.db)).toMatchObject({ users, memberships });
});

test("a maintainer can pause an owner's bot, but neither resume it nor take its secret", async () => {
  const { id } = (await create(API, { access_level: 50 })).body;
  expect(outcome(await app.call(`POST ${tokensOf(API)}/${id}/rotate`, as.maintainer))).toBe("403 role_too_low");
  expect(outcome(await rotate(id, as.maintainer))).toBe("403 role_too_low");
  expect(outcome(await edit(id, { paused: true }, as.dev))).toBe("401 not_owner");
  expect(outcome(await edit(id, { paused: true }, as.maintainer))).toBe(200);
  expect(outcome(await edit(id, { paused: false }, as.maintainer))).toBe("403 role_too_low");
  expect(outcome(await edit(id, { paused: false }, as.owner))).toBe(200);
});

test("a bot rotates itself, under its own place only, and no other token", async () => {
  const [{ token }, other] = [(await create(API)).body, (await create(API, { access_level: 10 })).body];
  expect(outcome(await app.call(`POST ${tokensOf(API)}/${other.id}/rotate`, { token }))).toBe("403 escalation");
  expect(outcome(await app.call(`POST ${tokensOf(WEB)}/self/rotate`, { token }))).toBe("404 not_found");
  expect(outcome(await app.call(`POST ${tokensOf(API)}/self/rotate`, as.owner))).toBe("404 not_found");
  const { body } = await app.call(`POST ${tokensOf(API)}/self/rotate`, { token });
  expect([await works(token), await works(body.token)]).toEqual(["401 revoked", 200]);
});

test("a maintainer bot revokes a token of its place, with its successors if it asks", async () => {
  const [{ token }, { id }] = [(await create(API)).body, (await create(API)).body];
  const next = (await rotate(id, as.owner)).body;
  expect(outcome(await app.call(`DELETE ${tokensOf(API)}/${id}?with_successors=true`, { token }))).toBe(204);
  expect(await works(next.token)).toBe("401 revoked");
});

test("a bot outlives its creator's membership and account", async () => {
  await app.import({ users: [{ username: "leaver" }], projects: [{ path: API, members: { leaver: 40 } }] });
  const { token } = (await create(API, {}, { token: await app.token("leaver", "api") })).body;
  await app.import({
    users: [{ username: "leaver", blocked: true }],
    projects: [{ path: API, members: { leaver: "none" } }],
  });
  expect(await may(token, "read_job", API)).toBe("allowed");
});

test("a place's routes hold neither a personal token nor a token of a place below", async () => {
  for (const { id } of [await app.issue("dev", "api"), (await create(API)).body])
    expect(outcome(await app.call(`DELETE ${tokensOf("acme/platform")}/${id}`, as.root))).toBe("404 not_found");
});

test("a bot gets no second token, role or place, and removing it ends its access", async () => {
  const { token, user_id } = (await create(API, { access_level: 20 })).body;
  const member = `${urlOf(API)}/members/${user_id}`;
  const { username } = (await app.call("GET /user", { token })).body;
  for (const [request, body, status] of [
    [`POST /users/${user_id}${TOKENS}`, { name: "n", scopes: ["api"] }, 422],
    [`POST ${urlOf(WEB)}/members`, { user_id, access_level: 20 }, 400],
    [`PUT ${member}`, { access_level: 40 }, 400],
  ])
    expect((await app.call(request, { ...as.root, body })).status, request).toBe(status);
  await expect(app.import({ users: [{ username, admin: true }] })).rejects.toThrow("is the bot of");
  await expect(app.import({ groups: [{ path: "acme", members: { [username]: 50 } }] })).rejects.toThrow("a bot");
  expect(outcome(await app.call(`DELETE ${member}`, as.owner))).toBe(204);
  expect(await may(token, "read_job", API)).toBe("not_found");
});

test.each([
  ["a legacy token", "dev", "read_api", "", ["acme", "acme/platform"], [API, WEB, "acme/site"]],
  ["a scope on a group", "dev", [on("acme/platform", "read_job")], "", [], [API, WEB]],
  ["a permission above the role", "dev", [on(API, "delete_job")], "", [], []],
  ["a user scope", "dev", [on("user", "read_user")], "", [], []],
  ["a bot", { botOf: "acme/platform" }, "api", "", ["acme/platform"], [API, WEB]],
  ["a higher role", "dev", "api", "?min_access_level=40", [], []],
  ["a second page", "dev", "api", "?per_page=2&page=2", [], ["acme/site"]],
])("associations for %s", async (_title, owner, grant, query, groups, projects) => {
  const { body } = await app.call(`GET ${TOKENS}/self/associations${query}`, { token: await app.token(owner, grant) });
  expect(body.groups.map((group) => group.full_path)).toEqual(groups);
  expect(body.projects.map((project) => project.path_with_namespace)).toEqual(projects);
});
