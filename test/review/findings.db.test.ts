import { eq } from "drizzle-orm";
import { describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { users } from "@/lib/db/schema/directory";
import { tokenScopes } from "@/lib/db/schema/tokens";
import { FINDINGS, TOKEN_BREADTHS } from "@/lib/review/options";
import { historyOfOne } from "@/test/support/team";
import { ACME, API, app, as, at, check, daysOn, db, get, issue, KEYS, one, post, regrant, YEAR } from "./company";

describe("findings", () => {
  const found = async (name, ...rest) =>
    Object.fromEntries(
      (await one(...(rest.length ? rest : ["root", name]))).findings.map(({ finding, why }) => [finding, why]),
    );

  test("each says why, and a narrow token has none", async () => {
    await issue("f legacy", "dev", "api");
    await issue("f broad", "dev", [at("acme", "delete_label")]);
    await issue("f narrow", "dev", [at(API, "delete_label"), at("acme", "read_job")]);
    await issue("f blocked", "leaver", [at(API, "read_job")]);
    const stale = await issue("f stale", "dev", [at(API, "read_job")]);
    await db
      .update(tokenScopes)
      .set({ permissions: ["read_job", "gone_away"] })
      .where(eq(tokenScopes.tokenId, stale.id));
    await db.update(users).set({ blocked: true }).where(eq(users.username, "leaver"));
    expect(await found("f legacy")).toEqual({ legacy_api: expect.stringContaining("api") });
    expect(await found("f broad")).toEqual({ broad_destructive: "It holds Label: Delete on everything in acme." });
    expect(await found("f blocked")).toEqual({ owner_blocked: expect.stringContaining("@leaver") });
    expect(await found("f stale")).toEqual({ stale_permission: expect.stringContaining("nothing: gone_away") });
    expect(await found("f narrow")).toEqual({});

    const assignable = new Map(app.catalog.assignable);
    assignable.set("read_job", { ...assignable.get("read_job"), deprecated: true, offered: false });
    const api = createApi({ ...app.services, catalog: { ...app.catalog, assignable } });
    const { body } = await app.call("GET /api/v1/admin/tokens?search=f+narrow", { ...as.root, api });
    expect(body[0].findings).toEqual([
      { finding: "stale_permission", why: "Deprecated, and still working: read_job." },
    ]);
  });

  test("unused starts at 90 days, and for a group counts only use in its tree", async () => {
    const { secret } = await issue("f idle", "dev", [at(API, "read_job"), at(KEYS, "read_job")]);
    daysOn(89);
    expect(await found("f idle")).toEqual({});
    daysOn(90);
    expect(await found("f idle")).toEqual({ unused: expect.stringContaining("never") });
    await check(secret, "read_job", KEYS);
    expect(await found("f idle")).toEqual({});
    expect(await found("", "owner", "f idle", ACME)).toEqual({ unused: expect.stringContaining("in this group") });
    await check(secret, "read_job", API);
    expect(await found("", "owner", "f idle", ACME)).toEqual({});
  });

  test("a review holds through narrowing and rotation, until the token widens or the time is up", async () => {
    let token = await issue("f review", "dev", [at("acme", "delete_label", "read_job")], {
      allowed_ips: ["10.0.0.0/8"],
    });
    const review = (more) => post("root", "/admin/tokens/reviews", { token_ids: [token.id], days: 5, ...more });
    const standing = async (...query) => {
      const { needs_attention, review: last } = await one(query[0] ?? "root", "f review", query[1]);
      return [needs_attention, last?.standing];
    };
    const limit = (allowed_ips) => app.call(`PATCH /api/v1/tokens/${token.id}`, { ...as.dev, body: { allowed_ips } });
    const { fingerprint } = await one("root", "f review");
    expect((await review({ fingerprints: [fingerprint] })).body).toEqual({ due_at: "2030-06-20T12:00:00.000Z" });
    expect((await historyOfOne(db, "token", token.id))[0].event.action).toBe("token.reviewed");
    expect(await standing()).toEqual([false, "holds"]);
    expect(await standing("owner", ACME)).toEqual([true, undefined]);

    await regrant(token, at("acme/platform", "delete_label"));
    await limit(["10.1.0.0/16"]);
    token = (await app.call(`POST /personal_access_tokens/${token.id}/rotate`, { ...as.dev, body: YEAR })).body;
    expect(await standing()).toEqual([false, "holds"]);
    await limit([]);
    expect(await standing()).toEqual([true, "widened"]);
    await limit(["10.1.0.0/16"]);
    await regrant(token, at("acme/platform", "delete_label"), at(KEYS, "read_job"));
    expect(await standing()).toEqual([true, "widened"]);
    expect((await review({ fingerprints: [fingerprint] })).status).toBe(409);

    await review();
    expect(await standing()).toEqual([false, "holds"]);
    daysOn(5);
    expect(await standing()).toEqual([true, "due"]);
    await review({ days: 365 });
    daysOn(100);
    expect(await standing()).toEqual([true, "new_finding"]);
  });

  test("a review's note is kept from the token's owner", async () => {
    const { id } = await issue("f noted", "dev", "api");
    await post("owner", "/admin/tokens/reviews", { ...ACME, token_ids: [id], note: "Ask about this" });
    expect((await one("owner", "f noted", ACME)).review).toMatchObject({ by: "owner", note: "Ask about this" });
    const { body } = await app.call(`GET /api/v1/pages/tokens/${id}`, as.dev);
    expect(body.history[0].action).toBe("token.reviewed");
    expect(JSON.stringify(body)).not.toContain("Ask about this");
  });

  test("a group cannot review a token that it does not see", async () => {
    const { id } = await issue("f far", "stranger", "api");
    expect(await post("owner", "/admin/tokens/reviews", { ...ACME, token_ids: [id] })).toMatchObject({
      status: 404,
      body: { field: "token_ids" },
    });
  });

  // The overview's test below counts these tokens too.
  test.each([
    ["dev", "all_memberships", "all_memberships", ["broad_destructive"]],
    [{ botOf: "acme" }, "all_memberships", "groups", ["broad_destructive"]],
    [{ botOf: API }, "all_memberships", "projects", []],
    [{ botOf: API }, "instance", "instance", ["broad_destructive"]],
    ["dev", "personal_projects", "projects", []],
    ["dev", "user", "account", []],
    ["dev", null, "account", []],
  ])("a token of %j that may delete in %s has the breadth %s", async (owner, access, breadth, findings) => {
    const name = `f ${owner.botOf ?? owner} in ${access}.`;
    const { id } = await issue(name, owner, [at(API, "read_job")]);
    await db.delete(tokenScopes).where(eq(tokenScopes.tokenId, id));
    if (access) await db.insert(tokenScopes).values({ tokenId: id, access, permissions: ["read_job", "delete_label"] });
    expect([(await one("root", name)).breadth, Object.keys(await found(name))]).toEqual([breadth, findings]);
  });

  test.each([
    ["root", {}],
    ["owner", ACME],
  ])("each number in %s's overview is the total of the list that it links to", async (who, where) => {
    await issue("f soon", "dev", [at(API, "read_job")], { expires_at: "2030-06-18" });
    const { body } = await get(who, "overview", where);
    const total = async (query) =>
      Number((await get(who, "tokens", { ...where, state: "live", per_page: 1, ...query })).headers.get("x-total"));
    expect([body.findings.length, body.breadth.length]).toEqual([FINDINGS.length, TOKEN_BREADTHS.length]);
    expect([body.live, body.needs_attention]).toEqual([await total({}), await total({ attention: true })]);
    expect(body.expiries[0].count).toBeGreaterThan(0);
    for (const { count, ...query } of [...body.breadth, ...body.expiries.slice(0, 2)])
      expect(count).toBe(await total(query));
    for (const { count, finding } of body.findings) expect(count).toBe(await total({ finding, attention: true }));
  });
});
