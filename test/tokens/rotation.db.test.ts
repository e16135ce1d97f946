import { describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { findToken } from "@/lib/tokens/token";
import { keepHouse } from "@/test/support/housekeeping";
import { dump, withBrokenAudit } from "@/test/support/team";
import { API, app, edit, eventsOf, inBrowser, may, on, outcome, rotate, TOKENS, WEB, wait, works } from "./company";

const show = async (id) => (await app.call(`GET ${TOKENS}/${id}`, inBrowser)).body;
const revoke = (id, query = "") => app.call(`DELETE ${TOKENS}/${id}${query}`, inBrowser);
const REVOKED = "401 revoked";

test("a successor keeps the name, grant, limits and record of use, and lives a week", async () => {
  const fields = { name: "ci", description: "d", allowed_ips: ["203.0.113.0/24"], rate_limit_per_minute: 50 };
  const old = await app.issue("dev", [on(API, "read_job"), on("user", "read_user")], fields);
  await works(old.secret);
  const before = await show(old.id);
  const { status, body } = await rotate(old.id);
  expect([status, body]).toEqual([200, { ...before, id: old.id + 1, expires_at: "2030-06-22", token: body.token }]);
  expect(before.last_used_ips).toEqual(["203.0.113.7"]);
  expect(await show(old.id)).toMatchObject({ revoked: true, active: false, successor_id: body.id });
  expect([await works(old.secret), await may(body.token, "read_job", API)]).toEqual([REVOKED, "allowed"]);
  expect((await eventsOf(old.id))[1]).toMatchObject({ action: "token.rotated", after: { id: body.id } });
  expect(await rotate(old.id)).toMatchObject({
    status: 400,
    body: { message: "400 Bad request - Token already revoked" },
  });
  expect(await works(body.token)).toBe(200);
});

test("a default past the lifetime limit is capped, and a date that was asked for is refused", async () => {
  const api = createApi({ ...app.services, settings: { ...app.settings, maxLifetimeDays: 3 } });
  const { id } = await app.issue("dev", "api");
  expect(outcome(await rotate(id, { ...inBrowser, api }, { expires_at: "2030-06-19" }))).toBe("422 unprocessable");
  expect((await rotate(id, { ...inBrowser, api })).body.expires_at).toBe("2030-06-18");
});

test.each([
  [{ overlap: 60 }, "400 bad_parameter"],
  [{ overlap_seconds: 604_801 }, "400 bad_parameter"],
  [{ overlap_seconds: -1 }, "400 bad_parameter"],
  [{ expires_at: "2030-06-15" }, "422 unprocessable"],
])("%j is refused, and the token lives on", async (body, expected) => {
  const { id, secret } = await app.issue("dev", "api");
  expect([outcome(await rotate(id, inBrowser, body)), await works(secret)]).toEqual([expected, 200]);
});

test("rotation revives neither an expired token nor a paused one, and reaches nobody else's", async () => {
  const { id } = await app.issue("dev", "api");
  expect(outcome(await rotate(id, { token: await app.token("eve", "api") }))).toBe("401 not_owner");
  await edit(id, { paused: true });
  const { body } = await rotate(id);
  expect(await works(body.token)).toBe("401 paused");
  wait(7 * 86_400);
  expect(outcome(await rotate(body.id))).toBe("400 already_expired");
});

test("nothing is rotated or edited without its audit event", async () => {
  const api = createApi({ ...app.services, log: { error() {} } });
  const { id } = await app.issue("dev", "api");
  const { tokens } = await dump(app.db);
  await withBrokenAudit(app.db, async () => {
    expect((await rotate(id, { ...inBrowser, api })).status).toBe(500);
    expect((await edit(id, { paused: true }, { ...inBrowser, api })).status).toBe(500);
  });
  expect((await dump(app.db)).tokens).toEqual(tokens);
});

test("self_rotate rotates only itself, and may extend its own life", async () => {
  const { id, secret: token } = await app.issue("dev", "self_rotate", { expires_at: "2030-06-16" });
  expect(outcome(await rotate(id - 1, { token }))).toBe("403 missing_permission");
  expect(outcome(await rotate("self", { token: await app.token("dev", "read_api") }))).toBe("403 missing_permission");
  expect((await rotate("self", { token }, { expires_at: "2031-01-01" })).body.expires_at).toBe("2031-01-01");
});

test.each(["self", "1"])("a rotated-out secret that rotates %s revokes its live successor", async (target) => {
  const first = await app.issue("dev", "api");
  const last = (await rotate((await rotate(first.id)).body.id)).body;
  expect([await works(first.secret), await works(last.token)]).toEqual([REVOKED, 200]);
  expect(await rotate(target, { token: first.secret })).toMatchObject({
    status: 401,
    body: { error: "invalid_token" },
  });
  expect(await works(last.token)).toBe(REVOKED);
  expect(await eventsOf(last.id)).toMatchObject([{ action: "token.revoked", after: { cause: "reuse" } }]);
});

test("revoking an old id leaves its successor alone, unless it asks for that too", async () => {
  const first = await app.issue("dev", "api");
  const last = (await rotate((await rotate(first.id)).body.id)).body;
  expect([outcome(await revoke(first.id)), await works(last.token)]).toEqual([204, 200]);
  expect([outcome(await revoke(first.id, "?with_successors=true")), await works(last.token)]).toEqual([204, REVOKED]);
});

test("a revocation sent before a self-rotation was answered ends the successor", async () => {
  const { id, secret: token } = await app.issue("dev", "api");
  const { body } = await rotate("self", { token });
  wait(0.499);
  await revoke(id);
  expect(await works(body.token)).toBe(REVOKED);
});

describe("an overlap", () => {
  async function overlapping(grant = "api", fields = {}, body = {}) {
    const old = await app.issue("dev", grant, fields);
    const next = (await rotate(old.id, inBrowser, { overlap_seconds: 3600, ...body })).body;
    return { old, next, both: async (options) => [await works(old.secret, options), await works(next.token, options)] };
  }

  test("keeps the old secret working to the second, and tells it when it ends", async () => {
    const { old, both } = await overlapping();
    const { headers, body } = await app.call(`GET ${TOKENS}/self`, { token: old.secret });
    expect(headers.get("x-token-expires-at")).toBe("2030-06-15T13:00:00Z");
    expect(body).toMatchObject({ active: true, revoked: false, overlap_ends_at: "2030-06-15T13:00:00.000Z" });
    const isListedActive = async () =>
      (await app.call(`GET ${TOKENS}?state=active`, inBrowser)).body.some(({ id }) => id === old.id);
    wait(3599);
    expect([await both(), await isListedActive()]).toEqual([[200, 200], true]);
    wait(1);
    expect([await both(), await isListedActive()]).toEqual([[REVOKED, 200], false]);
  });

  test.each([
    ["the old token's", { expires_at: "2030-06-16" }, {}],
    ["the successor's", {}, { expires_at: "2030-06-16" }],
  ])("does not outlast %s date", async (_title, fields, body) => {
    const { old } = await overlapping("api", fields, { ...body, overlap_seconds: 604_800 });
    wait(12 * 3600);
    expect(await works(old.secret)).toBe(REVOKED);
  });

  test("records where the old secret is still used, apart from its earlier use", async () => {
    const old = await app.issue("dev", "api");
    await works(old.secret, { address: "192.0.2.1" });
    await rotate(old.id, inBrowser, { overlap_seconds: 60 });
    expect(await findToken(app.db, old.id)).toMatchObject({ overlapUsedAt: null, overlapIps: [] });
    await works(old.secret, { address: "192.0.2.2" });
    expect(await findToken(app.db, old.id)).toMatchObject({ overlapUsedAt: app.clock.now, overlapIps: ["192.0.2.2"] });
  });

  test.each([
    ["DELETE on the old id", ({ old }) => revoke(old.id), [REVOKED, 200]],
    [
      "the old secret revoking itself",
      ({ old }) => app.call(`DELETE ${TOKENS}/self`, { token: old.secret }),
      [REVOKED, 200],
    ],
    ["revoking the successor", ({ next }) => revoke(next.id), [REVOKED, REVOKED]],
    ["rotating again with no overlap", ({ next }) => rotate(next.id), [REVOKED, REVOKED]],
    ["rotating again with one", ({ next }) => rotate(next.id, inBrowser, { overlap_seconds: 60 }), [200, 200]],
    ["the old secret calling rotate", ({ old }) => rotate("self", { token: old.secret }), [REVOKED, REVOKED]],
    ["pausing the successor", ({ next }) => edit(next.id, { paused: true }), ["401 paused", "401 paused"]],
    [
      "limiting its addresses",
      ({ next }) => edit(next.id, { allowed_ips: ["::1"] }),
      Array(2).fill("403 ip_not_allowed"),
    ],
    ["limiting its rate", ({ next }) => edit(next.id, { rate_limit_per_minute: 1 }), [200, "429 rate_limited"]],
  ])("after %s", async (_title, act, expected) => {
    const pair = await overlapping();
    await act(pair);
    expect(await pair.both()).toEqual(expected);
  });

  test("narrowing the successor reaches the old secret, and widening does not", async () => {
    const { old, next, both } = await overlapping([on(API, "read_job", "run_job")], { allowed_ips: ["203.0.113.7"] });
    await edit(next.id, { granular_scopes: [on(API, "read_job"), on(WEB, "read_job")], allowed_ips: null });
    const asks = async (token) => [
      await may(token, "read_job", API),
      await may(token, "retry_job", API),
      await may(token, "read_job", WEB),
    ];
    expect(await asks(old.secret)).toEqual(["allowed", "missing_permission", "outside_boundary"]);
    expect(await asks(next.token)).toEqual(["allowed", "missing_permission", "allowed"]);
    expect(await both({ address: "192.0.2.1" })).toEqual(["403 ip_not_allowed", 200]);
  });

  test("the old secret can neither create nor edit tokens, nor be edited", async () => {
    const { old, next } = await overlapping();
    const token = old.secret;
    const body = { name: "n", scopes: ["k8s_proxy"] };
    expect(outcome(await app.call(`POST /user${TOKENS}`, { token, body }))).toBe("403 escalation");
    expect(outcome(await edit(next.id, { name: "mine" }, { token }))).toBe("403 escalation");
    expect(outcome(await edit(old.id, { name: "other" }))).toBe("400 already_revoked");
  });
});

describe("a retry with an Idempotency-Key", () => {
  const keyed = (token, key = "key-1", more = {}) => ({ token, headers: { "Idempotency-Key": key }, ...more });

  test.each([0, 60])(
    "of a self-rotation with an overlap of %i gets the same secret, which is in no table",
    async (overlap_seconds) => {
      const { id, secret } = await app.issue("dev", "self_rotate");
      const first = await rotate("self", keyed(secret), { overlap_seconds });
      wait(overlap_seconds ? 59 : 599);
      // In an overlap, the retry is itself a use of the token.
      const body = { ...first.body, ...(overlap_seconds > 0 && { last_used_at: app.clock.now.toISOString() }) };
      expect(await rotate("self", keyed(secret), { overlap_seconds })).toMatchObject({ status: 200, body });
      expect(await works(first.body.token)).toBe(200);
      expect((await eventsOf(id)).map(({ action }) => action)).toEqual(["token.created", "token.rotated"]);
      const stored = JSON.stringify(await dump(app.db));
      for (const text of [first.body.token.slice(6, 20), secret.slice(6, 20), "key-1"])
        expect(stored).not.toContain(text);
    },
  );

  test.each([
    ["another key", 1, "key-2"],
    ["no key", 1, ""],
    ["ten minutes later", 600, "key-1"],
  ])("is reuse with %s", async (_title, seconds, key) => {
    const token = await app.token("dev", "self_rotate");
    const { body } = await rotate("self", keyed(token));
    wait(seconds);
    expect([outcome(await rotate("self", keyed(token, key))), await works(body.token)]).toEqual([REVOKED, REVOKED]);
  });

  test("gives nothing from another address, or once the successor is paused or revoked", async () => {
    const token = await app.token("dev", "self_rotate", { allowed_ips: ["203.0.113.7"] });
    const { id } = (await rotate("self", keyed(token))).body;
    wait(1);
    expect(outcome(await rotate("self", keyed(token, "key-1", { address: "192.0.2.1" })))).toBe("403 ip_not_allowed");
    await edit(id, { paused: true });
    expect(outcome(await rotate("self", keyed(token)))).toBe("401 paused");
    await revoke(id);
    expect(outcome(await rotate("self", keyed(token)))).toBe(REVOKED);
  });

  test("by id works only for the same caller and key, and its salt is dropped afterwards", async () => {
    const [mine, other] = [await app.token("dev", "api"), await app.token("dev", "api")];
    const { id } = await app.issue("dev", "read_api");
    const { body } = await rotate(id, keyed(mine));
    expect((await rotate(id, keyed(mine))).body).toEqual(body);
    for (const options of [keyed(other), keyed(mine, "key-2")])
      expect(outcome(await rotate(id, options))).toBe("400 already_revoked");
    wait(600);
    expect(await works(body.token)).toBe(200);
    expect((await findToken(app.db, body.id)).retrySalt).toBeNull();
    expect(outcome(await rotate(id, keyed(mine)))).toBe("400 already_revoked");
  });

  test("has its salt swept in the background if the successor is never used", async () => {
    const { body } = await rotate("self", keyed(await app.token("dev", "api")));
    const saltAfter = async (seconds) => {
      wait(seconds);
      await keepHouse(app);
      return (await findToken(app.db, body.id)).retrySalt;
    };
    expect([await saltAfter(599), await saltAfter(60)]).toEqual([expect.any(String), null]);
  });
});
