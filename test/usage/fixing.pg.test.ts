import { describe, expect, test } from "vitest";
import {
  API,
  advice,
  app,
  as,
  at,
  chosen,
  DOCK,
  everywhere,
  graphql,
  id,
  JOBS,
  jobs,
  outcome,
  page,
  pipelines,
  post,
  shrink,
  use,
  WEB,
  withRules,
} from "./world";

describe("fixing", () => {
  test("gathers denials, and adds exactly what was chosen to the same secret", async () => {
    const token = await app.issue("dev", [at(API, "read_job")]);
    const { body } = await pipelines(token);
    expect(body).toMatchObject({
      fix_url: `http://scopewright.test/tokens/${token.id}/fix`,
      boundary: { id: id[API] },
    });
    expect((await jobs(token, WEB)).body.boundary).toEqual({ type: "project" });
    await use(token, "GET /user", { address: "198.51.100.66" });
    const { errors } = (await graphql(token, `{ project(fullPath: "${API}") { labels { nodes { title } } } }`)).body;
    expect(errors[0].extensions.fix_url).toBe(body.fix_url);

    const { additions } = await page(token, "fix");
    expect(additions.map(({ name, place, calls }) => `${name} ${place?.fullPath} ${calls.addresses}`).sort()).toEqual([
      `read_job ${WEB} 203.0.113.7`,
      `read_label ${API} 203.0.113.7`,
      `read_pipeline ${API} 203.0.113.7`,
      "read_user undefined 198.51.100.66",
    ]);
    expect((await advice(token)).denied).toContainEqual(
      expect.objectContaining({ operation: JOBS, reason: "outside_boundary", missing: ["read_job"], count: 1 }),
    );
    expect((await pipelines(token)).status).toBe(403);

    // A denial that arrives after the page was read is no part of the click.
    await use(token, "DELETE /projects/{acme/api}/labels/bug");
    const ticked = { version: 1, additions: chosen(additions.filter(({ name }) => name !== "read_user")) };
    const after = (await post(token, "fix", ticked)).body;
    expect(after.additions.map(({ name }) => name).sort()).toEqual(["delete_label", "read_user"]);
    expect(after.mended.shown).toHaveLength(3);
    const statuses = [
      await pipelines(token),
      await jobs(token, WEB),
      await pipelines(token, WEB),
      await use(token, "GET /user"),
    ];
    expect(statuses.map(({ status }) => status)).toEqual([200, 200, 403, 403]);
    expect(outcome(await post(token, "fix", ticked))).toBe("409 stale");
  });

  test("shows nobody but the keepers that the token exists", async () => {
    const token = await app.issue("dev", [at(API, "read_job")]);
    const additions = [{ name: "read_user", access: "user", place_id: null }];
    const calls = [
      ["GET fix"],
      ["GET shrink"],
      ["GET usage"],
      ["POST fix", { version: 1, additions }],
      ["POST shrink", { version: 1, fingerprint: "" }],
      ["POST shrink/undo", { version: 1 }],
    ];
    for (const [call, body] of calls) {
      const ask = (tokenId, options) =>
        app.call(call.replace(" ", ` /api/v1/pages/tokens/${tokenId}/`), { ...options, body });
      for (const who of [as.eve, as.root]) {
        const [real, absent] = [await ask(token.id, who), await ask(99_999, who)];
        expect([real.status, real.body], call).toEqual([404, absent.body]);
      }
      expect((await ask(token.id, { token: token.secret })).status).toBe(401);
    }
    expect(outcome(await app.call(`GET /api/v1/tokens/${token.id}/advice`, as.eve))).toBe("401 not_owner");
  });

  test("offers nothing for a role, a rule or an address, and waits for approval", async () => {
    const token = await app.issue("dev", [at(API, "read_job")], { allowed_ips: ["203.0.113.0/24"] });
    await withRules("harbor", { require_approval: true, forbidden_permissions: ["read_pipeline"] }, async () => {
      await use(token, "DELETE /projects/{acme/api}/pipelines/1");
      await pipelines(token, DOCK);
      await jobs(token, API, { address: "198.51.100.1" });
      await jobs(token, DOCK);
      const { additions, obstacles } = await page(token, "fix");
      expect(obstacles.toSorted((a, b) => a.reason.localeCompare(b.reason))).toMatchObject([
        { reason: "ip_not_allowed", calls: { addresses: ["198.51.100.1"] } },
        { rule: { name: "forbidden_permissions", of: { path: "harbor" } } },
        { role: { held: "Maintainer", enough: ["Owner"], givenBy: ["Owner"] } },
      ]);
      expect(additions).toMatchObject([{ name: "read_job", approvalIn: [{ path: "harbor" }] }]);

      const forged = (name, path) =>
        post(token, "fix", { version: 1, additions: [{ name, access: "selected_memberships", place_id: id[path] }] });
      expect(outcome(await forged("read_pipeline", DOCK))).toBe("422 policy_violation");
      expect(outcome(await forged("read_job", "vault/keys"))).toBe("409 stale");
      await post(token, "fix", { version: 1, additions: chosen(additions) });
      expect(outcome(await jobs(token, DOCK))).toBe("403 pending_approval");
      await app.call(`POST /api/v1/tokens/${token.id}/approve`, { ...as.eve, body: { group_id: id.harbor } });
      expect((await jobs(token, DOCK)).status).toBe(200);
    });
  });

  test("gives a legacy token the narrowest legacy scope", async () => {
    const token = await app.issue("dev", "read_user");
    expect((await jobs(token)).body).toMatchObject({ error: "insufficient_scope", fix_url: expect.any(String) });
    const { additions } = await page(token, "fix");
    expect(additions).toMatchObject([{ name: "read_api", access: null }]);
    await post(token, "fix", { version: 1, additions: chosen(additions) });
    expect((await jobs(token)).status).toBe(200);
  });

  test("works for a bot's keepers, unless its role is above theirs", async () => {
    const [bot, mighty] = [
      await app.issue({ botOf: API, level: 30 }, [everywhere("read_job", "run_job")]),
      await app.issue({ botOf: API, level: 50 }, [everywhere("read_job")]),
    ];
    for (const token of [bot, mighty]) await pipelines(token);
    const body = { version: 1, additions: chosen((await page(bot, "fix")).additions) };
    expect((await page(mighty, "fix")).unchangeable).toMatch(/above your own/);
    expect([(await post(bot, "fix", body)).status, outcome(await post(mighty, "fix", body))]).toEqual([
      200,
      "403 role_too_low",
    ]);
    await pipelines(bot);
    expect((await shrink(bot)).body.token.parts).toMatchObject([{ permissions: [{ name: "read_pipeline" }] }]);
    expect([(await pipelines(bot)).status, (await jobs(bot)).status]).toEqual([200, 403]);
  });
});
