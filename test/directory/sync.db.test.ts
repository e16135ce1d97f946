import { beforeAll, describe, expect, test } from "vitest";
import { dump, withBrokenAudit } from "@/test/support/team";
import { at, directoryApp, verdict } from "./company";

const app = directoryApp({
  users: [{ username: "root", admin: true }, { username: "local" }, { username: "second", admin: true }],
  groups: [{ path: "old", members: { local: "owner" } }],
});

const onInstance = (...permissions) => [{ access: "instance", permissions }];
const EVERYWHERE = [{ access: "all_memberships", permissions: ["read_job"] }];
const inDirectory = (token) => (request, body) => app.by(token)(request.replace(" ", " /directory"), body);
const secrets = {};
const [sync, plain, legacy] = ["sync", "plain", "legacy"].map(
  (name) => (request, body) => inDirectory(secrets[name])(request, body),
);

beforeAll(async () => {
  secrets.sync = await app.token("root", onInstance("read_directory", "sync_directory", "trust_directory"));
  secrets.plain = await app.token("root", onInstance("sync_directory"));
  secrets.legacy = await app.token("root", "api");
});

async function put(path, body) {
  const reply = await sync(`PUT ${path}`, body);
  expect(reply.status, JSON.stringify(reply.body)).toBe(200);
  return reply.body;
}
const stored = async () => {
  const { users, places, memberships, audit_events } = await dump(app.db);
  return { users, places, memberships, audit_events };
};
const jobs = async (token, path) => (await app.call(`GET /probe/${at(path)}/jobs`, { token })).status;
const actions = async (type, id) => (await app.auditOf(type, id)).map(({ action }) => action);

/** A group, a project in it, and a developer of the group, each with `name` as its external id. */
async function company(name) {
  await put(`/users/${name}`, { username: `${name}-dev` });
  await put(`/groups/${name}`, { path: name });
  await put(`/projects/${name}`, { path: "api", parent: name });
  await put(`/groups/${name}/members/${name}`, { role: "developer" });
}

describe("repeats", () => {
  test("of many equal calls at once, one makes the change, and a later one writes nothing", async () => {
    const id = at("auth0|a/b 7");
    for (const [request, body, change] of [
      [`PUT /users/${id}`, { username: "ann", email: "Ann@example.com" }, "created"],
      ["PUT /groups/7", { path: "acme", name: "Acme" }, "created"],
      ["PUT /projects/7", { path: "api", parent: 7 }, "created"],
      [`PUT /projects/7/members/${id}`, { role: "guest" }, "created"],
      [`PUT /projects/7/members/${id}`, { role: 30 }, "updated"],
      ["PUT /projects/7", { path: "renamed" }, "updated"],
      [`DELETE /projects/7/members/${id}`, {}, "deleted"],
      ["DELETE /groups/7", {}, "deleted"],
      [`DELETE /users/${id}`, {}, "deleted"],
    ]) {
      const before = await stored();
      expect((await sync(request, { ...body, dry_run: true })).body.change).toBe(change);
      expect(await stored()).toEqual(before);
      const replies = await Promise.all([1, 2, 3].map(() => sync(request, body)));
      expect(replies.map((reply) => reply.body.change).sort()).toEqual([change, "none", "none"].sort());
      const after = await stored();
      expect(after.audit_events.length).toBeGreaterThan(before.audit_events.length);
      expect((await sync(request, body)).body.change).toBe("none");
      expect(await stored()).toEqual(after);
    }
  });

  test("what was put can be read back, and only what has an external id is listed", async () => {
    await company("list");
    expect((await sync("GET /projects/list")).body).toMatchObject({
      full_path: "list/api",
      parent: "list",
      owner: null,
    });
    expect((await sync("GET /groups")).body.map(({ external_id }) => external_id)).toEqual(["list"]);
    expect((await sync("GET /users")).body).toMatchObject([{ username: "list-dev", email: null }]);
    const members = await sync("GET /groups/list/members");
    expect(members.body).toEqual([{ user: "list", username: "list-dev", role: "developer", access_level: 30 }]);
    expect(members.headers.get("x-total")).toBe("1");
    expect((await sync("GET /users/LIST")).status).toBe(404);
  });

  test.each([
    ["PUT /projects/x", { path: "x", parent: "nowhere" }, 404, "parent"],
    ["PUT /projects/x", { path: "x" }, 400, "parent"],
    ["PUT /projects/x", { path: "x", parent: "list", owner: "list" }, 400, "owner"],
    ["PUT /groups/x", { path: "a/b" }, 400, "path"],
    ["PUT /groups/x", { path: "1" }, 400, "path"],
    ["PUT /groups/x", { path: "local" }, 400, "path"],
    ["PUT /groups/x", { path: "api", parent: "list" }, 400, "path"],
    ["PUT /groups/x", { path: "x", parnet: "list" }, 400, "parnet"],
    ["PUT /groups/x%0A", { path: "x" }, 400, "external_id"],
    ["PUT /users/x", { username: "x", admin: true }, 400, "admin"],
    ["PUT /users/list", { username: "local" }, 409, "username"],
    ["PUT /groups/list/members/list", { role: "none" }, 400, "role"],
    ["PUT /groups/list/members/nobody", { role: "guest" }, 404, "user"],
  ])("%s %j is refused, and names the field", async (request, body, status, field) => {
    const reply = await sync(request, body);
    expect([reply.status, reply.body.field]).toEqual([status, field]);
  });
});

describe("renames and moves", () => {
  test("a scope follows its project through a move and rename in one call, past a taken name on each side", async () => {
    await company("from");
    await company("to");
    await put("/projects/in-the-way", { path: "moved", parent: "from" });
    await put("/groups/to/members/from", { role: "developer" });
    const token = await app.token("from-dev", [{ at: "from/api", permissions: ["read_job"] }]);
    const { id, full_path } = await put("/projects/from", { path: "moved", parent: "to" });
    expect([full_path, await jobs(token, "to/moved")]).toEqual(["to/moved", 200]);
    expect(await actions("project", id)).toEqual(["project.created", "project.moved"]);
  });

  test("visibility may change with a move, either way", async () => {
    await put("/groups/open", { path: "open", visibility: "public" });
    expect(await put("/projects/from", { path: "moved", parent: "open", visibility: "public" })).toMatchObject({
      visibility: "public",
    });
    expect(await put("/projects/from", { path: "moved", parent: "to", visibility: "private" })).toMatchObject({
      parent: "to",
    });
  });

  test("a user's personal projects follow their name, and the old name is free", async () => {
    await put("/users/p", { username: "before" });
    await put("/projects/p", { path: "notes", owner: "p" });
    await put("/users/p", { username: "after" });
    expect((await sync("GET /projects/p")).body).toMatchObject({ full_path: "after/notes", owner: "p" });
    expect((await put("/users/q", { username: "before" })).change).toBe("created");
  });
});

describe("deleting", () => {
  test("a group takes its tree, scopes and bots along, and one made again under its path starts empty", async () => {
    await company("gone");
    await company("stays");
    await put("/groups/stays/members/gone", { role: "developer" });
    const on = (...paths) => paths.map((path) => ({ at: path, permissions: ["read_job"] }));
    const both = await app.token("gone-dev", on("gone", "stays"));
    const only = await app.issue("gone-dev", on("gone/api"));
    const bot = await app.issue({ botOf: "gone/api" }, on("gone/api"));
    const successor = await app.call(`POST /projects/gone%2Fapi/access_tokens/${bot.id}/rotate`, {
      token: await app.token("root", "api"),
    });
    const before = await stored();
    expect((await withBrokenAudit(app.db, () => sync("DELETE /groups/gone"))).status).toBe(500);
    expect(await stored()).toEqual(before);

    await sync("DELETE /groups/gone");
    expect(await jobs(both, "gone/api")).toBe(404);
    await company("gone");
    expect([
      await jobs(both, "gone/api"),
      await jobs(only.secret, "gone/api"),
      await jobs(successor.body.token, "gone/api"),
    ]).toEqual([403, 403, 401]);
    expect(await jobs(both, "stays/api")).toBe(200);
    expect(await actions("token", successor.body.id)).toContain("token.revoked");
    // Left with no scope at all, it is still its owner's to see, rotate and revoke.
    const owner = app.as("gone-dev");
    expect((await owner(`GET /pages/tokens/${only.id}`)).status).toBe(200);
    const rotated = await app.call(`POST /personal_access_tokens/${only.id}/rotate`, {
      token: await app.token("gone-dev", "api"),
    });
    expect(await jobs(rotated.body.token, "gone/api")).toBe(403);
  });

  test("a user loses everything, even as a last owner, and a namesake inherits nothing", async () => {
    await company("left");
    await put("/users/left", { username: "left-dev", email: "left@example.com" });
    await put("/groups/left/members/left", { role: "owner" });
    await put("/groups/stays/members/left", { role: "owner" });
    await put("/groups/stays/members/stays", { role: "owner" });
    const token = await app.token("left-dev", EVERYWHERE);
    expect(verdict(await sync("DELETE /groups/left/members/left"))).toEqual([403, "wrong_state"]);
    await sync("DELETE /users/left");
    expect(verdict(await app.call("GET /probe/left%2Fapi/jobs", { token }))).toEqual([401, "revoked"]);
    expect((await sync("GET /groups/stays/members")).body.map(({ user }) => user)).toEqual(["gone", "stays"]);
    await put("/users/left", { username: "left-dev", email: "left@example.com" });
    expect(await jobs(await app.token("left-dev", EVERYWHERE), "left/api")).toBe(404);
  });
});

describe("guards", () => {
  test("a name that is in use is taken over only when asked, and never from another external id", async () => {
    for (const [kind, body] of [
      ["users", { username: "LOCAL" }],
      ["groups", { path: "old" }],
    ]) {
      expect(verdict(await sync(`PUT /${kind}/a`, body))).toEqual([409, "not_adopted"]);
      expect((await put(`/${kind}/a`, { ...body, adopt: true })).change).toBe("adopted");
      expect(verdict(await sync(`PUT /${kind}/b`, { ...body, adopt: true }))).toEqual([409, "linked_elsewhere"]);
    }
    const { userId } = await app.issue({ botOf: "old" }, "api");
    const [{ username }] = (await app.db.execute(`select username from users where id = ${userId}`)).rows;
    expect((await sync("PUT /users/b", { username, adopt: true })).status).toBe(400);
  });

  test("an owner cannot give what is synced a path that the outside system did not", async () => {
    await company("held");
    await put("/groups/held/members/held", { role: "owner" });
    const owner = app.as("held-dev");
    expect(verdict(await owner("PATCH /groups/held", { path: "not-synced-yet" }))).toEqual([403, "role_too_low"]);
    expect(verdict(await owner("PUT /projects/held%2Fapi/parent", { parent: null }))).toEqual([403, "role_too_low"]);
    expect((await owner("PATCH /groups/held", { name: "Held", path: "held" })).status).toBe(200);
  });

  test("without trust_directory by name, a token meets the other routes' refusals", async () => {
    await company("wary");
    await company("ruled");
    await put("/users/asleep", { username: "asleep" });
    await app.token("asleep", EVERYWHERE);
    await put("/users/asleep", { username: "asleep", blocked: true });
    await app.token("wary-dev", EVERYWHERE);
    await app.as("root")("PUT /groups/ruled/rules", { max_lifetime_days: 30 });
    for (const [request, body] of [
      ["PUT /users/new", { username: "new", email: "new@example.com" }],
      ["PUT /users/wary", { username: "wary-dev", email: "wary@example.com" }],
      ["PUT /users/asleep", { username: "asleep", blocked: false }],
      ["PUT /users/second", { username: "second", adopt: true }],
      ["PUT /groups/stays/members/wary", { role: "developer" }],
      ["PUT /projects/stays", { path: "taken-in", parent: "wary" }],
      ["PUT /projects/ruled", { path: "escaped", parent: "list" }],
      ["PUT /groups/wary", { path: "wary", visibility: "public" }],
      ["DELETE /groups/ruled", {}],
    ]) {
      for (const caller of [plain, legacy])
        expect(verdict(await caller(request, body)), request).toEqual([403, "escalation"]);
      expect((await sync(request, { ...body, dry_run: true })).status, request).toBe(200);
    }
    expect((await plain("PUT /groups/wary/members/wary", { role: "guest" })).status).toBe(200);
  });

  test("a legacy token neither holds trust_directory, nor hands it on or takes it over", async () => {
    const send = (request, body) => app.call(request, { token: secrets.legacy, body });
    const holds = async (permission) =>
      (await send("POST /api/v1/check", { permissions: [permission], boundary: { type: "instance" } })).body.allowed;
    const granular_scopes = onInstance("sync_directory", "trust_directory");
    const [trusted, untrusted] = [
      await app.issue("root", granular_scopes),
      await app.issue("root", onInstance("sync_directory")),
    ];
    const self = (await send("GET /personal_access_tokens/self")).body;
    const refusals = [
      await send("POST /user/personal_access_tokens", { name: "t", granular_scopes }),
      await send(`POST /personal_access_tokens/${trusted.id}/rotate`),
      await send(`PATCH /api/v1/tokens/${untrusted.id}`, { granular_scopes }),
      await send(`PATCH /api/v1/tokens/${self.id}`, { granular_scopes }),
    ];
    expect(refusals.map(verdict)).toEqual(Array(4).fill([403, "escalation"]));
    expect([await holds("sync_directory"), await holds("trust_directory")]).toEqual([true, false]);
    expect((await send(`POST /personal_access_tokens/${untrusted.id}/rotate`)).status).toBe(200);
  });

  test("no token gets at an admin, widens itself, or removes the last admin", async () => {
    await put("/users/second", { username: "second", adopt: true, blocked: true });
    for (const change of [{ email: "mine@example.com" }, { blocked: false }])
      expect(verdict(await sync("PUT /users/second", { username: "second", ...change }))).toEqual([403, "escalation"]);
    const scopes = [...onInstance("sync_directory", "trust_directory"), { at: "wary", permissions: ["read_job"] }];
    const greedy = inDirectory(await app.token("root", scopes));
    expect(verdict(await greedy("PUT /projects/list", { path: "mine", parent: "wary" }))).toEqual([403, "escalation"]);
    await put("/users/root", { username: "root", adopt: true });
    expect(verdict(await sync("DELETE /users/root"))).toEqual([403, "wrong_state"]);
  });
});

test("a directory file gives external ids, but never moves one or replaces one", async () => {
  const file = { users: [{ username: "filed", external_id: 9 }], groups: [{ path: "filed-group", external_id: "9" }] };
  await app.import({ groups: [{ path: "filed-group" }] });
  await app.import(file);
  expect((await app.import(file)).changes.size).toBe(0);
  expect((await put("/groups/9/members/9", { role: "guest" })).change).toBe("created");
  const clashing = {
    users: [{ username: "other", external_id: 9 }],
    groups: [
      { path: "filed-group", external_id: 10 },
      { path: "one", external_id: "x" },
      { path: "two", external_id: "x" },
    ],
  };
  await expect(app.import(clashing)).rejects.toThrow(
    /\(other\) has the external id of filed.*external id 9 here.*\(two\) has the external id of one/s,
  );
});

test("an external id is shown to admins and to those who manage its place, and to no other member", async () => {
  await company("shown");
  const [root, dev] = await Promise.all(
    ["root", "shown-dev"].map(async (name) => app.by(await app.token(name, "api"))),
  );
  await put("/users/u-4711", { username: "numbered" });
  expect((await root("GET /admin/users?search=u-4711")).body).toMatchObject([{ external_id: "u-4711" }]);
  expect((await root("GET /groups/shown")).body.external_id).toBe("shown");
  expect((await root("GET /groups?search=shown&can=update_group")).body).toMatchObject([{ external_id: "shown" }]);
  for (const place of [(await dev("GET /groups/shown")).body, (await dev("GET /groups?search=shown")).body[0]]) {
    expect(place.full_path).toBe("shown");
    expect(place).not.toHaveProperty("external_id");
  }
});
