import { expect, test } from "vitest";
import { app, inBrowser, on, outcome, rotate, urlOf, works } from "./company";

const jobsOf = async (path, token) =>
  outcome(await app.call(`GET /projects/${encodeURIComponent(path)}/jobs`, { token }));
const rename = (group, path) => app.call(`PUT /groups/${encodeURIComponent(group)}`, { ...inBrowser, body: { path } });

test("blocking an owner stops both secrets of an overlap, until it is lifted", async () => {
  const { id, secret } = await app.issue("eve", "api");
  const { token } = (await rotate(id, inBrowser, { overlap_seconds: 60 })).body;
  for (const [blocked, expected] of [
    [true, "401 owner_blocked"],
    [false, 200],
  ]) {
    await app.import({ users: [{ username: "eve", blocked }] });
    expect([await works(secret), await works(token)]).toEqual([expected, expected]);
  }
});

test("removing a member holds from the next request", async () => {
  const { id, userId, secret } = await app.issue("dev", [on("acme", "read_job")]);
  expect(await jobsOf("acme/site", secret)).toBe(200);
  await app.call(`DELETE ${urlOf("acme")}/members/${userId}`, inBrowser);
  expect(await jobsOf("acme/site", secret)).toBe("404 not_found");
  expect(await jobsOf("acme/site", (await rotate(id)).body.token)).toBe("404 not_found");
});

test("a renamed group keeps its tokens, and a new group at the old path gets none", async () => {
  const tree = {
    groups: [{ path: "old", members: { eve: "owner" } }, { path: "old/sub" }],
    projects: [{ path: "old/sub/app" }],
  };
  await app.import(tree);
  await app.import({ groups: [{ path: "older" }] });
  const personal = await app.token("eve", [{ at: "old", permissions: ["read_job"] }]);
  const bot = await app.token({ botOf: "old" }, "api");
  const reach = async (path) => [await jobsOf(path, personal), await jobsOf(path, bot)];

  expect((await rename("old", "new")).body.full_path).toBe("new");
  expect(await reach("new/sub/app")).toEqual([200, 200]);
  expect(await app.place("older")).toBeDefined();
  await app.import(tree);
  expect(await reach("old/sub/app")).toEqual(["403 outside_boundary", "404 not_found"]);
  expect((await rename("new/sub", "Core")).body.full_path).toBe("new/Core");
  expect(await reach("new/core/app")).toEqual([200, 200]);
});

test.each([
  ["acme", "VAULT"],
  ["acme", "dev"],
  ["acme", "123"],
  ["acme", "a/b"],
  ["acme", ".."],
  ["acme", "$&"],
  ["acme/platform", "site"],
])("%s cannot be renamed to %s", async (group, path) => {
  expect(await rename(group, path)).toMatchObject({ status: 400, body: { field: "path" } });
});

test("a public project in a private group shows only that group's path and id", async () => {
  const marks = { name: "hidden-name", description: "hidden-text", members: { maintainer: "owner" } };
  await app.import({ groups: [{ path: "vault", ...marks }] });
  await app.call(`POST ${urlOf("vault")}/labels`, { ...inBrowser, body: { name: "hidden-label", color: "#000" } });
  const docs = urlOf("vault/docs");
  for (const token of [undefined, await app.token("eve", "api")]) {
    const get = (path) => app.call(`GET ${path}`, { token });
    const { id } = await app.place("vault");
    expect((await get(docs)).body.namespace).toEqual({ id, kind: "group", path: "vault", full_path: "vault" });
    for (const below of ["", "/projects", "/subgroups", "/labels", "/members"])
      expect(outcome(await get(urlOf("vault") + below))).toBe(token ? "404 not_found" : "401 unknown_token");
    for (const path of ["/groups", "/projects", docs, `${docs}/labels`, `${docs}/issues`, `${docs}/members/all`])
      expect(JSON.stringify((await get(path)).body), path).not.toMatch(/hidden-|"maintainer"|vault\/keys/);
  }
});
