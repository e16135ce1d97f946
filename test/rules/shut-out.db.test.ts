import { describe, expect, test } from "vitest";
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
  on,
  outcome,
  owner,
  placeAt,
  reads,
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
