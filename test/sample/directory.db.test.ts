import { setTimeout } from "node:timers/promises";
import { sql } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { ORIGIN } from "@/test/support/app";
import { historyOfOne } from "@/test/support/team";
import { app, as, each, fault, narrowly, newProject, userIds, verdict } from "./company";

const actionsOn = async (path) => {
  const { type, id } = await app.place(path);
  return (await historyOfOne(app.db, type, id)).flatMap(({ event, actorUsername }) =>
    actorUsername ? `${event.action} by ${actorUsername}` : [],
  );
};

describe("members", () => {
  test("gain and lose access from the next request, and each change is audited", async () => {
    const { project, path } = await newProject();
    const member = `${project}/members/${userIds.outsider}`;
    const readJobs = async () => (await as.outsider(`GET ${project}/jobs`)).status;
    await as.maintainer(`POST ${project}/members`, { username: "Outsider", access_level: 20 });
    expect(await readJobs()).toBe(200);
    await as.maintainer(`PUT ${member}`, { access_level: "10" });
    expect(await readJobs()).toBe(403);
    await as.maintainer(`DELETE ${member}`);
    expect(await readJobs()).toBe(404);
    expect(await actionsOn(path)).toEqual(
      ["removed", "updated", "added"].map((verb) => `member.${verb} by maintainer`),
    );
  });

  test("are listed directly, or with the highest role that they inherit", async () => {
    const { project } = await newProject();
    await as.owner(`POST ${project}/members`, { user_id: userIds.developer, access_level: 10 });
    expect((await as.guest(`GET ${project}/members`)).body).toMatchObject([
      { username: "developer", access_level: 10 },
    ]);
    expect(each(await as.guest(`GET ${project}/members/all`), "access_level")).toEqual([10, 15, 20, 30, 40, 50]);
    expect((await as.guest(`GET ${project}/members/${userIds.owner}`)).status).toBe(404);
    expect((await as.guest(`GET ${project}/members/all/${userIds.owner}`)).body.access_level).toBe(50);
  });

  test("cannot grant a role above their own, or change someone above them", async () => {
    const { project } = await newProject();
    const refused = [403, "role_too_low"];
    const grant = (user, access_level) =>
      as.maintainer(`POST ${project}/members`, { user_id: userIds[user], access_level });
    expect(verdict(await grant("maintainer", 50))).toEqual(refused);
    expect((await grant("guest", 40)).status).toBe(201);
    expect(verdict(await as.maintainer(`PUT ${project}/members/${userIds.guest}`, { access_level: 50 }))).toEqual(
      refused,
    );
    await as.owner(`PUT ${project}/members/${userIds.guest}`, { access_level: 50 });
    expect(verdict(await as.maintainer(`PUT ${project}/members/${userIds.guest}`, { access_level: 10 }))).toEqual(
      refused,
    );
    expect(verdict(await as.maintainer(`DELETE ${project}/members/${userIds.guest}`))).toEqual(refused);
    expect(each(await as.owner(`GET ${project}/members`), "access_level")).toEqual([50]);
  });

  test("leave a top-level group an owner, even when two leave at once", async () => {
    const { group } = await newProject();
    const owner = `${group}/members/${userIds.owner}`;
    expect(verdict(await as.root(`DELETE ${owner}`))).toEqual([403, "wrong_state"]);
    expect(verdict(await as.owner(`PUT ${owner}`, { access_level: 40 }))).toEqual([403, "wrong_state"]);
    await as.owner(`PUT ${group}/members/${userIds.guest}`, { access_level: 50 });
    // Holding writes back lets both requests get as far as they can before either is saved.
    const leaving = await app.db.transaction(async (tx) => {
      await tx.execute(sql`lock table memberships in share mode`);
      const requests = [as.owner(`DELETE ${owner}`), as.guest(`DELETE ${group}/members/${userIds.guest}`)];
      await setTimeout(500);
      return requests;
    });
    const replies = await Promise.all(leaving);
    expect(replies.map(({ status }) => status).sort()).toEqual([204, 403]);
  });

  test("of a personal project include its owner, who stays", async () => {
    await app.import({ projects: [{ path: "guest/notes" }] });
    const members = "/projects/guest%2Fnotes/members";
    expect((await as.guest(`GET ${members}`)).body).toMatchObject([{ username: "guest", access_level: 50 }]);
    expect(verdict(await as.root(`DELETE ${members}/${userIds.guest}`))).toEqual([403, "wrong_state"]);
  });

  test.each([
    [{ username: "outsider", access_level: 35 }, 400, "access_level"],
    [{ username: "outsider" }, 400, "access_level"],
    [{ access_level: 10 }, 400, "user_id"],
    [{ username: "outsider", access_level: 10, expires_at: "2031-01-01" }, 400, "expires_at"],
    [{ username: "outsider@example.com", access_level: 10 }, 404, "username"],
    [{ username: "guest", access_level: 30 }, 409, "user_id"],
  ])("are not added with %j", async (body, status, field) => {
    const { group } = await newProject();
    expect(fault(await as.owner(`POST ${group}/members`, body))).toEqual([status, field]);
  });
});

describe("projects and groups", () => {
  test("a maintainer renames a project, and only an owner changes its visibility", async () => {
    const { project, path } = await newProject("public");
    await as.maintainer(`PUT ${project}`, { name: "Renamed", visibility: "public" });
    expect(verdict(await as.maintainer(`PUT ${project}`, { name: "Lost", visibility: "private" }))).toEqual([
      403,
      "role_too_low",
    ]);
    expect((await as.anonymous(`GET ${project}`)).body).toMatchObject({ name: "Renamed", path_with_namespace: path });
    await as.owner(`PUT ${project}`, { visibility: "private" });
    expect((await as.anonymous(`GET ${project}`)).status).toBe(401);
    expect(await actionsOn(path)).toEqual(["project.updated by owner", "project.updated by maintainer"]);
  });

  test("a child is never more visible than its parent", async () => {
    const { project, group } = await newProject("internal");
    expect(fault(await as.owner(`PUT ${project}`, { visibility: "public" }))).toEqual([400, "visibility"]);
    expect(fault(await as.owner(`PUT ${group}`, { visibility: "private" }))).toEqual([400, "visibility"]);
    expect((await as.owner(`PUT ${group}`, { visibility: "public" })).body.visibility).toBe("public");
    expect((await as.owner(`PUT ${project}`, { visibility: "public" })).body.visibility).toBe("public");
  });

  test("a group lists its subgroups, and the projects that the token may read", async () => {
    const { group, groupPath } = await newProject();
    await app.import({ groups: [{ path: `${groupPath}/sub` }], projects: [{ path: `${groupPath}/sub/deep` }] });
    expect(each(await as.guest(`GET ${group}/subgroups`), "path")).toEqual(["sub"]);
    expect(each(await as.guest(`GET ${group}/projects`), "path")).toEqual(["api"]);
    expect(each(await as.guest(`GET ${group}/projects?include_subgroups=true&sort=desc`), "path")).toEqual([
      "deep",
      "api",
    ]);
    expect(each(await as.guest(`GET /groups?search=${groupPath}&top_level_only=true`), "path")).toEqual([groupPath]);
    expect((await as.guest(`GET ${group}/projects?min_access_level=99999999999`)).body).toEqual([]);
    expect((await (await narrowly("owner", groupPath, "read_group"))(`GET ${group}/projects`)).body).toEqual([]);
  });

  test("anyone reads a public project's issues, labels and code, but not its CI or members, and writes nothing", async () => {
    const { project } = await newProject("public");
    const stranger = await narrowly("owner", (await newProject()).path, "read_job");
    for (const open of ["", "/issues", "/labels", "/repository/tree", "/repository/files/README.md/raw"]) {
      expect((await as.anonymous(`GET ${project}${open}`)).status, open).toBe(200);
      expect((await stranger(`GET ${project}${open}`)).status, open).toBe(200);
    }
    for (const closed of ["/jobs", "/pipelines", "/pipeline_schedules", "/members", "/runners"]) {
      expect(verdict(await as.anonymous(`GET ${project}${closed}`)), closed).toEqual([401, "unknown_token"]);
      expect(verdict(await stranger(`GET ${project}${closed}`)), closed).toEqual([403, "outside_boundary"]);
    }
    expect((await as.anonymous(`POST ${project}/issues`, { title: "t" })).status).toBe(401);
    expect(new Set(each(await as.anonymous("GET /projects"), "visibility"))).toEqual(new Set(["public"]));
  });

  test("an internal project needs a sign-in, but no membership", async () => {
    const { project } = await newProject("internal");
    expect((await as.anonymous(`GET ${project}`)).status).toBe(401);
    expect((await as.outsider(`GET ${project}`)).status).toBe(200);
  });
});

test("a user sees their own address; other people's need an admin's token on the instance", async () => {
  expect((await as.guest("GET /user")).body).toMatchObject({ email: "guest@example.com", web_url: `${ORIGIN}/guest` });
  const token = await app.token("root", [{ access: "user", permissions: ["read_user"] }]);
  expect(each(await app.call("GET /users?username=OWNER", { token }), "email")).toEqual([undefined]);
  expect((await as.guest(`GET /users/${userIds.owner}`)).body).not.toHaveProperty("email");
  expect((await as.guest("GET /users?search=example.com")).body).toEqual([]);
  expect(each(await as.root("GET /users?username=owner"), "email")).toEqual(["owner@example.com"]);
});
