import { describe, expect, test } from "vitest";
import { withBrokenAudit } from "@/test/support/team";
import { verdict } from "./company";
import { app, directoryRows, everywhere, JOBS, readsJobs, revokeAll, summary } from "./tree";

describe("moving", () => {
  test.each([
    ["owner", "groups/acme%2Fcore", "acme/core/deep", 400, "lie inside it"],
    ["owner", "groups/acme%2Fcore", "acme/core", 400, "lie inside it"],
    ["owner", "groups/acme%2Fcore", `tall${"/g".repeat(18)}`, 400, "nested too deep"],
    ["root", "groups/acme", "beta", 403, "top-level group cannot be moved"],
    ["owner", "groups/acme%2Fcore", null, 403, "role_too_low"],
    ["root", "groups/acme%2Fcore%2Fdeep", null, 403, "needs an owner of its own"],
    ["owner", "projects/acme%2Ftaken", "beta", 400, "already been taken"],
    ["owner", "projects/acme%2Fsite", "beta", 400, "too closed to hold something public"],
    ["owner", "projects/acme%2Fapi", "vault", 404, "404 Group Not Found"],
    ["owner", "projects/acme%2Fapi", "nowhere", 404, "404 Group Not Found"],
    ["owner", "projects/acme%2Fapi", "guests", 403, "role_too_low"],
    ["owner", "projects/acme%2Fapi", undefined, 400, "parent is missing"],
    ["lead", "groups/acme%2Fcore", "beta", 403, "role_too_low"],
    ["dev", "projects/acme%2Fapi", null, 403, "role_too_low"],
  ])("%s cannot move %s to %s", async (who, place, parent, status, why) => {
    const before = await directoryRows();
    const reply = await app.as(who)(`PUT /${place}/parent`, { parent });
    expect([reply.status, JSON.stringify(reply.body)]).toEqual([status, expect.stringContaining(why)]);
    expect(await directoryRows()).toEqual(before);
  });

  test("a dry run changes nothing, and names exactly the tokens whose calls then change", async () => {
    const tokens = {
      leaves: await app.token("dev", [{ at: "acme", permissions: JOBS }], { name: "leaves" }),
      // One of three like projects, none of which may stand in for it.
      pinned: await app.token("dev", [{ at: "acme/core/deep/a", permissions: JOBS }], { name: "pinned" }),
      arrives: await app.token(
        "ops",
        [
          { at: "beta", permissions: JOBS },
          { at: "vault", permissions: ["run_job"] },
        ],
        { name: "arrives" },
      ),
      follows: await app.token("owner", [{ at: "acme/core", permissions: JOBS }], { name: "follows" }),
      apart: await app.token("dev", [{ at: "acme/api", permissions: JOBS }], { name: "apart" }),
    };
    const { id } = await app.place("acme/core/deep/a");
    const working = async () => {
      const reads = await Promise.all(
        Object.entries(tokens).map(async ([name, token]) => ((await readsJobs(token, id)) ? name : [])),
      );
      return reads.flat();
    };
    expect(await working()).toEqual(["leaves", "pinned", "follows"]);

    const move = (body) => app.as("owner")("PUT /groups/acme%2Fcore/parent", { parent: "beta", ...body });
    const before = await directoryRows();
    const preview = await move({ dry_run: true });
    expect(summary(preview)).toEqual([
      ["arrives", JOBS, []],
      ["leaves", [], JOBS],
      ["pinned", [], JOBS],
    ]);
    expect(JSON.stringify(preview.body)).not.toMatch(/vault|retry_job/);
    expect((await move({ dryrun: true })).status).toBe(400);
    expect((await withBrokenAudit(app.db, move)).status).toBe(500);
    expect(await directoryRows()).toEqual(before);

    expect((await move()).body).toEqual({ ...preview.body, applied: true });
    expect(await working()).toEqual(["arrives", "follows"]);
    const above = await Promise.all(["beta", "beta/core", "beta/core/deep"].map(app.place));
    expect(await app.place("beta/core/deep/a")).toMatchObject({ id, ancestorIds: above.map((group) => group.id) });
    expect((await app.auditOf("group", above[1].id)).at(-1)).toMatchObject({
      action: "group.moved",
      before: { fullPath: "acme/core" },
      after: { fullPath: "beta/core" },
    });
  });

  test("a subgroup with an owner becomes top-level, and a project becomes personal and comes back", async () => {
    const owner = app.as("owner");
    expect((await app.as("root")("PUT /groups/beta%2Fcore/parent", { parent: null })).status).toBe(200);
    expect((await app.place("core/deep")).ancestorIds).toEqual([(await app.place("core")).id]);
    await owner("PUT /projects/acme%2Fapi/parent", { parent: null });
    expect(await app.place("owner/api")).toMatchObject({ parentId: null, ownerUserId: (await app.user("owner")).id });
    await owner("POST /projects/owner%2Fapi/members", { username: "lead", access_level: 50 });
    expect(verdict(await app.as("lead")("PUT /projects/owner%2Fapi/parent", { parent: null }))).toEqual([
      403,
      "role_too_low",
    ]);
    await owner("PUT /projects/owner%2Fapi/parent", { parent: "acme" });
    expect(await app.place("acme/api")).toMatchObject({ ownerUserId: null });
  });

  test("of a group that they do not own, a mover learns only that some token gains", async () => {
    await revokeAll();
    await app.token("ops", [{ at: "gamma", permissions: JOBS }], { name: "not-theirs" });
    const ask = (who) => app.as(who)("PUT /projects/acme%2Fapi/parent", { parent: "gamma", dry_run: true });
    expect((await ask("owner")).body).toEqual({
      applied: false,
      tokens: [],
      total: 0,
      others_gain: true,
      others_lose: false,
    });
    expect(summary(await ask("root"))).toEqual([["not-theirs", JOBS, []]]);
  });

  test("two moves at once cannot make a cycle", async () => {
    await app.import({ groups: [{ path: "acme/x" }, { path: "acme/y" }] });
    const [x, y] = await Promise.all(["acme/x", "acme/y"].map(app.place));
    const move = (group, parent) => app.as("owner")(`PUT /groups/${group.id}/parent`, { parent: parent.id });
    const replies = await Promise.all([move(x, y), move(y, x)]);
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400]);
  });
});

describe("a token makes no token stronger", () => {
  const MOVER = ["transfer_project", "update_group", "create_project"];
  const toBeta = (token) => app.by(token)("PUT /projects/acme%2Fapi/parent", { parent: "beta" });

  test("not itself, by moving a project under its own scope", async () => {
    await revokeAll();
    const token = await app.token("owner", [...everywhere(MOVER), { at: "beta", permissions: JOBS }]);
    expect(verdict(await toBeta(token))).toEqual([403, "escalation"]);
    expect(await readsJobs(token, "acme/api")).toBe(false);
  });

  test("not a sleeping one, by moving a project under its owner's role", async () => {
    await revokeAll();
    await app.import({ groups: [{ path: "beta", members: { ops: "reporter" } }] });
    await app.issue("ops", everywhere(JOBS), { allowed_ips: ["192.0.2.1"] });
    await app.db.execute("update tokens set paused = true");
    await app.import({ users: [{ username: "ops", blocked: true }] });
    expect(verdict(await toBeta(await app.token("root", "api")))).toEqual([403, "escalation"]);
  });

  test("it needs a scope at each end, and may move where nobody gains", async () => {
    await revokeAll();
    expect(verdict(await toBeta(await app.token("owner", [{ at: "acme", permissions: MOVER }])))).toEqual([
      403,
      "outside_boundary",
    ]);
    const noSource = [
      { at: "acme/api", permissions: ["transfer_project"] },
      { at: "beta", permissions: ["create_project"] },
    ];
    expect(verdict(await toBeta(await app.token("owner", noSource)))).toEqual([403, "outside_boundary"]);
    expect((await toBeta(await app.token("owner", everywhere(MOVER)))).body.applied).toBe(true);
  });

  test("not by adding a member, by a lower role that holds more, or by opening a place", async () => {
    const root = app.by(await app.token("root", "api"));
    await app.token("dev", "api");
    const dev = (await app.user("dev")).id;
    expect(verdict(await root("POST /groups/vault/members", { user_id: dev, access_level: 10 }))).toEqual([
      403,
      "escalation",
    ]);
    // A planner may delete issues, and a developer may not.
    expect(verdict(await root(`PUT /groups/acme/members/${dev}`, { access_level: 15 }))).toEqual([403, "escalation"]);
    expect((await root(`PUT /groups/acme/members/${dev}`, { access_level: 20 })).status).toBe(200);
    expect(verdict(await root("PATCH /groups/vault", { visibility: "internal" }))).toEqual([403, "escalation"]);
    expect((await app.as("root")("PATCH /groups/vault", { visibility: "internal" })).body.visibility).toBe("internal");
  });
});

test("a move shows what a group's rules take and give back, and only a person can leave them", async () => {
  await revokeAll();
  await app.token("owner", everywhere(["run_job"]), { name: "runner" });
  const owner = app.as("owner");
  const move = (by, parent) => by(`PUT /projects/${id}/parent`, { parent });
  const { id } = await app.place("beta/api");
  expect((await owner("PUT /groups/acme/rules", { forbidden_permissions: ["run_job"] })).status).toBe(200);
  expect(summary(await move(owner, "acme"))).toEqual([["runner", [], ["play_job", "retry_job"]]]);
  expect(summary(await move(owner, "beta"))).toEqual([["runner", ["play_job", "retry_job"], []]]);

  await move(owner, "acme");
  await revokeAll();
  const mover = await app.token("owner", everywhere(["transfer_project", "update_group", "create_project"]));
  expect(verdict(await move(app.by(mover), "beta"))).toEqual([403, "escalation"]);
});

test("one corner of a tree that differs for a token is not hidden by its like neighbours", async () => {
  await revokeAll();
  const corners = ["first", "middle", "last"].map((name) => `acme/tree/${name}`);
  await app.import({
    users: [{ username: "cornered" }],
    groups: [
      { path: "acme/tree" },
      ...corners.map((path, index) => ({ path, members: index === 1 ? { cornered: "reporter" } : {} })),
    ],
    projects: corners.map((path) => ({ path: `${path}/app` })),
  });
  await app.token("cornered", [{ at: "acme/tree/middle", permissions: JOBS }], { name: "stays" });
  await app.import({ groups: [{ path: "beta", members: { cornered: "guest" } }] });
  await app.token("cornered", [{ at: "beta", permissions: JOBS }], { name: "by role" });
  await app.token("dev", [{ at: "acme/tree/middle", permissions: JOBS }], { name: "by scope" });
  const preview = await app.as("owner")("PUT /groups/acme%2Ftree/parent", { parent: "beta", dry_run: true });
  expect(summary(preview)).toEqual([
    ["by role", JOBS, []],
    ["by scope", [], JOBS],
  ]);
});
