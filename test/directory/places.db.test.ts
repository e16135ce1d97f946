import { describe, expect, test } from "vitest";
import { verdict } from "./company";
import { app, directoryRows, everywhere, JOBS, readsJobs, revokeAll, summary } from "./tree";

describe("creating and renaming", () => {
  test("a top-level group is its maker's, and what is made in it inherits that", async () => {
    const dev = app.as("dev");
    const group = await app.as("root")("POST /admin/groups", { path: "labs", name: "Labs" });
    expect(group).toMatchObject({ status: 201, body: { full_path: "labs", access_level: 50, visibility: "private" } });
    expect((await app.auditOf("group", group.body.id)).map(({ action }) => action)).toEqual([
      "group.created",
      "member.added",
    ]);
    await app.as("root")("POST /groups/labs/members", { username: "dev", access_level: 50 });
    expect((await dev("POST /projects", { parent: "labs", path: "one" })).body).toMatchObject({
      full_path: "labs/one",
      access_level: 50,
    });
    expect((await dev("POST /projects", { path: "notes" })).body.full_path).toBe("dev/notes");
    expect((await dev("PATCH /groups/labs", { path: "studio" })).status).toBe(200);
    const managed = await dev("GET /projects?can=update_project");
    expect(managed.body.map((place) => place.full_path)).toEqual(["dev/notes", "studio/one"]);
  });

  test.each([
    ["owner", "admin/groups", { path: "mine" }, 403, "role_too_low"],
    ["root", "admin/groups", { path: "OPS" }, 400, "path has already been taken"],
    ["owner", "projects", { parent: "acme", path: "API" }, 400, "path has already been taken"],
    ["root", "admin/groups", { path: "vault/mine" }, 400, "is one segment"],
    ["root", "admin/groups", { path: "123" }, 400, "needs at least one letter"],
    ["owner", "groups", { parent: "owner", path: "x" }, 404, "not_found"],
    ["owner", "projects", { parent: "acme", path: "x", visibility: "public" }, 400, "a group above is less visible"],
    ["owner", "projects", { parnet: "acme", path: "x" }, 400, "parnet is not a known field"],
    ["owner", "projects", { parent: "vault", path: "x" }, 404, "not_found"],
    ["dev", "projects", { parent: "acme", path: "x" }, 403, "role_too_low"],
  ])("%s cannot add to %s %j", async (who, kind, body, status, why) => {
    const before = await directoryRows();
    const reply = await app.as(who)(`POST /${kind}`, body);
    expect([reply.status, JSON.stringify(reply.body)]).toEqual([status, expect.stringContaining(why)]);
    expect(await directoryRows()).toEqual(before);
  });
});

describe("members", () => {
  test("lowering and removing show what the member's tokens lose here, and nothing that they hold elsewhere", async () => {
    await revokeAll();
    const token = await app.token("ops", everywhere(["read_job", "run_job"]), { name: "wide" });
    await app.token("ops", [{ at: "vault", permissions: JOBS }], { name: "elsewhere" });
    const member = `/groups/beta/members/${(await app.user("ops")).id}`;
    const owner = app.as("owner");
    expect(summary(await owner(`PUT ${member}`, { access_level: 20, dry_run: true }))).toEqual([
      ["wide", [], ["play_job", "retry_job"]],
    ]);
    expect(summary(await owner(`DELETE ${member}?dry_run=true`))).toEqual([
      ["wide", [], ["play_job", "read_job", "retry_job"]],
    ]);
    expect(await readsJobs(token, "beta/taken")).toBe(true);
    await owner(`DELETE ${member}`);
    expect([await readsJobs(token, "beta/taken"), await readsJobs(token, "vault/keys")]).toEqual([false, true]);
  });

  test("a project's maintainer is not shown other people's tokens", async () => {
    await app.import({ projects: [{ path: "acme/taken", members: { dev: "maintainer", ops: "reporter" } }] });
    const reply = await app.as("dev")(`DELETE /projects/acme%2Ftaken/members/${(await app.user("ops")).id}`);
    expect(reply.body).toEqual({ applied: true, tokens: [], total: 0, others_gain: false, others_lose: true });
  });

  test("the last owner stays, for the API and for an import, and can be replaced in one import", async () => {
    const leave = await app.as("ops")(`DELETE /groups/vault/members/${(await app.user("ops")).id}`);
    expect(verdict(leave)).toEqual([403, "wrong_state"]);
    const setMembers = (members) => app.import({ groups: [{ path: "vault", members }] });
    await expect(setMembers({ ops: "guest" })).rejects.toThrow("groups[0] (vault) takes away the last owner of vault");
    expect((await setMembers({ ops: "none", root: "owner" })).changes.get("member.removed")).toBe(1);
  });
});
