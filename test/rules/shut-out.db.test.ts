import { eq } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { memberships, places } from "@/lib/db/schema/directory";
import { createNotifier } from "@/lib/server/notifier";
import { dump, withBrokenAudit } from "@/test/support/team";
import {
  API,
  anywhere,
  app,
  approve,
  as,
  create,
  deny,
  dev,
  edit,
  eventsOf,
  inDays,
  on,
  outcome,
  owner,
  placeAt,
  reads,
  root,
  rotate,
  send,
  setRules,
  shutOut,
  WEB,
} from "./company";

describe("shutting out", () => {
  const platform = { group_id: placeAt("acme/platform").id };

  test("holds in that group's tree, through rotation and its overlap, until it is lifted", async () => {
    const old = await app.issue("dev", anywhere("read_job"));
    const token = (await rotate(old, { overlap_seconds: 60 })).body;
    expect(outcome(await shutOut(old, { ...platform, reason: "Left the team" }))).toBe(201);
    expect([await reads(token, API), await reads(old, API), await reads(token, WEB)]).toEqual([
      "excluded",
      "excluded",
      200,
    ]);
    const next = (await rotate(token)).body;
    expect(await reads(next, API)).toBe("excluded");
    const lift = (who) => send(`DELETE /api/v1/tokens/${next.id}/exclusions/${platform.group_id}`, who);
    expect([outcome(await lift(dev)), outcome(await lift(owner)), await reads(next, API)]).toEqual([
      "403 role_too_low",
      204,
      200,
    ]);
    const after = [{ groupId: platform.group_id, reason: "Left the team" }];
    expect([await eventsOf(token, "token.excluded"), await eventsOf(next, "token.readmitted")]).toEqual([after, after]);
  });

  test("passes to what the token creates, and it cannot take over another", async () => {
    const [parent, sibling] = [await app.issue("dev", "api"), await app.issue("dev", [on(API, "read_job")])];
    await shutOut(parent, platform);
    expect(await reads((await create(anywhere("read_job"), {}, as(parent))).body, API)).toBe("excluded");
    const bot = (
      await send("POST /groups/acme/access_tokens", as(await shutOutOwner()), { name: "b", scopes: ["api"] })
    ).body;
    expect([await reads(bot, API), await reads(bot, WEB)]).toEqual(["excluded", 200]);
    expect(outcome(await rotate(sibling, {}, as(parent)))).toBe("403 escalation");
    const elsewhere = await app.issue("dev", [on(WEB, "read_job")]);
    expect(outcome(await edit(elsewhere, { granular_scopes: anywhere("read_job") }, as(parent)))).toBe(
      "403 escalation",
    );
  });

  async function shutOutOwner() {
    const token = await app.issue("owner", "api");
    await shutOut(token, platform);
    return token;
  }

  test("tells nothing of a token that does not reach the group", async () => {
    await setRules({ require_approval: true });
    const far = await app.issue("partner", "api");
    for (const call of [shutOut, approve, deny])
      expect(await call(far)).toMatchObject({ status: 404, body: (await call({ id: 99_999 })).body });
  });
});

test("no change is saved without its audit event", async () => {
  await setRules({ require_approval: true });
  const token = await app.issue("dev", [on(API, "read_job")]);
  const before = await dump(app.db);
  const replies = await withBrokenAudit(app.db, async () => [
    await approve(token),
    await deny(token),
    await shutOut(token),
    await send("PUT /api/v1/groups/acme/rules", owner, { max_lifetime_days: 5 }),
  ]);
  expect([replies.map(({ status }) => status), await dump(app.db)]).toEqual([[500, 500, 500, 500], before]);
});

test("a group in which a token's owner sees nothing keeps its path and its rules from them", async () => {
  await app.import({
    groups: [
      { path: "former", members: { dev: "developer" } },
      { path: "covert", members: { owner: "owner" } },
    ],
    projects: [{ path: "former/app" }],
  });
  const [former, covert, project] = await Promise.all(["former", "covert", "former/app"].map(app.place));
  const token = await app.issue("dev", [{ at: "former/app", permissions: ["read_job"] }], { expires_at: inDays(60) });
  await app.db.delete(memberships).where(eq(memberships.placeId, former.id));
  await app.db
    .update(places)
    .set({ parentId: covert.id, ancestorIds: [covert.id], fullPath: "covert/app" })
    .where(eq(places.id, project.id));
  await setRules({ require_approval: true, max_lifetime_days: 17, forbidden_permissions: ["read_job"] }, "covert");
  expect(outcome(await shutOut(token, { group_id: covert.id, reason: "Gone" }))).toBe(201);
  await createNotifier(app.services, null).runOnce();

  const restrictions = async (who) => (await send(`GET /api/v1/tokens/${token.id}/restrictions`, who)).body;
  expect.soft(await restrictions(dev)).toMatchObject([{ rule: "excluded", group: { full_path: "" }, comment: "Gone" }]);
  for (const path of ["pages/tokens", `pages/tokens/${token.id}`, "notices"]) {
    const { status, body } = await send(`GET /api/v1/${path}`, dev);
    expect.soft([path, status, JSON.stringify(body).includes("covert")]).toEqual([path, 200, false]);
  }
  const refused = await rotate(token, { expires_at: inDays(90) });
  expect.soft(outcome(refused)).toBe("422 policy_violation");
  expect.soft(JSON.stringify(refused.body)).not.toContain("covert");
  expect((await send("GET /api/v1/notices", dev)).body[0].title).toBe("“test” was shut out of a group");

  expect(outcome(await approve(token, { group_id: covert.id }))).toBe(200);
  const takeover = await rotate(token, { expires_at: inDays(5) }, as(await app.issue("dev", "api")));
  expect([outcome(takeover), JSON.stringify(takeover.body).includes("covert")]).toEqual(["403 escalation", false]);

  const named = Array(4).fill({ group: { full_path: "covert" } });
  expect(await restrictions(root)).toMatchObject(named);
  await app.db.insert(memberships).values({ placeId: project.id, userId: token.userId, accessLevel: 30 });
  expect(await restrictions(dev)).toMatchObject(named);
});
