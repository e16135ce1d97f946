import { expect, test } from "vitest";
import { findPlaces } from "@/lib/directory/places";
import { dump, PASSWORD, sharedApp, withBrokenAudit } from "@/test/support/team";

const directory = {
  users: [
    { username: "root", admin: true },
    { username: "Dev", name: "Developer", email: "dev@example.com", password: PASSWORD },
    { username: "eve" },
  ],
  groups: [
    { path: "ACME/core/deep", members: { dev: "guest" } },
    { path: "acme/core", members: { dev: "Maintainer", eve: 20 } },
    { path: "acme", members: { dev: "reporter" } },
  ],
  projects: [{ path: "acme/core/deep/db" }, { path: "acme/site", visibility: "public" }, { path: "dev/notes" }],
};
const app = sharedApp({ directory });

const levelOf = async (username, path) =>
  (await findPlaces(app.db, (await app.user(username)).id, [path]))[0].accessLevel;
const nested = (top, depth) => Array.from({ length: depth }, (_, i) => ({ path: top + "/g".repeat(i) }));

test("groups nest whatever the file's order, and places are private by default", async () => {
  const above = await Promise.all(["acme", "acme/core", "acme/core/deep"].map(app.place));
  expect(await app.place("acme/core/deep/db")).toMatchObject({
    fullPath: "acme/core/deep/db",
    name: "db",
    visibility: "private",
    ancestorIds: above.map(({ id }) => id),
  });
});

test.each([
  ["dev", "acme/site", 20],
  ["dev", "acme/core/deep/db", 40],
  ["eve", "acme/core/deep/db", 20],
  ["eve", "acme", null],
  ["eve", "acme/site", null],
  ["dev", "dev/notes", 50],
  ["eve", "dev/notes", null],
])("%s's role on %s is %s", async (username, path, level) => {
  expect(await levelOf(username, path)).toBe(level);
});

test("the same file again changes nothing, and neither does one that leaves fields out", async () => {
  const before = await dump(app.db);
  const bare = { users: [{ username: "root" }, { username: "DEV" }], groups: [{ path: "acme", members: {} }] };
  for (const file of [directory, bare, { projects: [{ path: "acme/site", visibility: null }] }]) {
    expect((await app.import(file)).changes.size).toBe(0);
  }
  expect(await dump(app.db)).toEqual(before);
});

test("updates are audited, and the role none removes a member", async () => {
  await app.import({ projects: [{ path: "acme/tools", members: { eve: "owner", dev: "owner" } }] });
  const { changes } = await app.import({
    users: [{ username: "eve", name: "Eve" }],
    projects: [{ path: "acme/tools", visibility: "internal", members: { eve: "none", dev: "developer" } }],
  });
  const actions = ["member.removed", "member.updated", "project.updated", "user.updated"];
  expect([...changes.keys()].sort()).toEqual(actions);
  for (const action of actions) expect((await dump(app.db)).audit_events.join()).toContain(action);
  expect([await levelOf("eve", "acme/tools"), await levelOf("dev", "acme/tools")]).toEqual([null, 30]);
  expect((await app.place("acme/tools")).visibility).toBe("internal");
});

test.each([
  [{ users: [{ username: "a" }, { username: "A" }] }, "users[1] (A) is listed twice"],
  [{ users: [{ username: "acme" }] }, "users[0] (acme) has the name of a top-level group"],
  [{ users: [{ username: "a", email: "DEV@example.com" }] }, "users[0] (a) has the email address of dev"],
  [{ users: [{ username: "root", admin: false }] }, "no active admin would be left"],
  [{ users: [{ username: "root", blocked: true }] }, "no active admin would be left"],
  [{ groups: [{ path: "eve" }] }, "groups[0] (eve) has the name of a user"],
  [{ groups: [{ path: "eve/team" }] }, "groups[0] (eve/team) lies inside eve, a personal namespace"],
  [{ groups: [{ path: "acme/site" }] }, "groups[0] (acme/site) already exists as a project"],
  [{ groups: [{ path: "acme/site/x" }] }, "lies inside acme/site, which is a project"],
  [{ groups: [{ path: "nope/x" }] }, "groups[0] (nope/x) lies inside nope, which does not exist"],
  [{ groups: [{ path: "x" }, { path: "X" }] }, "groups[1] (X) is listed twice"],
  [{ groups: nested("tall", 21) }, "the limit is 20 groups"],
  [{ groups: [{ path: "x", members: { nobody: "guest" } }] }, "groups[0] (x) has the member nobody"],
  [{ groups: [{ path: "x", members: { eve: "boss" } }] }, 'gives eve the role "boss"; use one of guest,'],
  [{ groups: [{ path: "x", members: { eve: "guest", EVE: "owner" } }] }, "lists the member EVE twice"],
  [{ projects: [{ path: "alone" }] }, "projects[0] (alone) needs a group or a username"],
])("refusal %# names the entry, and nothing else in the file is saved", async (fault, message) => {
  const before = await dump(app.db);
  const users = [...(fault.users ?? []), { username: "newcomer" }];
  const projects = [...(fault.projects ?? []), { path: "acme/new", members: { newcomer: "owner" } }];
  await expect(app.import({ ...fault, users, projects })).rejects.toThrow(message);
  expect(await dump(app.db)).toEqual(before);
});

test("nothing is imported without its audit events", async () => {
  const before = await dump(app.db);
  await withBrokenAudit(app.db, () => expect(app.import({ groups: [{ path: "x" }] })).rejects.toThrow("audit_events"));
  expect(await dump(app.db)).toEqual(before);
});

test("problems are listed together, up to fifty", async () => {
  const projects = Array.from({ length: 60 }, (_, i) => ({ path: `p${i}` }));
  await expect(app.import({ projects })).rejects.toThrow(/projects\[0\].*projects\[49\][^\n]*\n {2}and 10 more$/s);
});

test("a project may lie below 20 groups", async () => {
  const groups = nested("high", 20);
  const { places } = await app.import({ groups, projects: [{ path: `${groups[19].path}/top` }] });
  expect(places.at(-1).ancestorIds).toHaveLength(20);
});

test("of two imports at once, only one gets a name", async () => {
  const files = [{ users: [{ username: "both" }] }, { groups: [{ path: "both" }] }];
  const results = await Promise.allSettled(files.map((file) => app.import(file)));
  expect(results.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
});

test("a file may hold more rows than one statement can", async () => {
  const users = Array.from({ length: 8000 }, (_, i) => ({ username: `u${i}` }));
  const members = Object.fromEntries(users.map(({ username }) => [username, "guest"]));
  const { changes } = await app.import({ users, groups: [{ path: "crowd", members }] });
  expect(Object.fromEntries(changes)).toEqual({ "user.created": 8000, "group.created": 1, "member.added": 8000 });
  expect(await levelOf("u7999", "crowd")).toBe(10);
});
