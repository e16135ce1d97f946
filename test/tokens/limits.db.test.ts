import { describe, expect, test } from "vitest";
import { API, app, may, on, outcome, rotate, TOKENS, urlOf, wait, works } from "./company";

const PROXY = "10.9.0.1";

describe("allowed addresses", async () => {
  const allowed_ips = ["192.0.2.0/24", "2001:DB8:1::/48", PROXY];
  const token = await app.token("dev", "api", { allowed_ips });
  const from = (address, forwarded) => ({ token, address, headers: forwarded ? { "X-Forwarded-For": forwarded } : {} });

  test.each([
    ["192.0.2.0"],
    ["192.0.2.255"],
    ["::ffff:192.0.2.9"],
    ["2001:db8:1:ffff::1"],
    ["192.0.2.9", "198.51.100.1"],
    [PROXY, "192.0.2.9"],
    [PROXY, "198.51.100.1, 2001:db8:1::1, 10.9.0.2"],
  ])("admit %s, forwarding %s", async (address, forwarded) => {
    expect(await works(token, from(address, forwarded))).toBe(200);
  });

  test.each([
    ["192.0.3.0", undefined, "192.0.3.0"],
    ["::ffff:192.0.1.255", undefined, "192.0.1.255"],
    ["::192.0.2.9", undefined, "::192.0.2.9"],
    ["2001:db8:2::1", undefined, "2001:db8:2::1"],
    ["198.51.100.1", "192.0.2.9", "198.51.100.1"],
    [PROXY, "192.0.2.9, 198.51.100.1", "198.51.100.1"],
    [PROXY, "198.51.100.1:4711", "198.51.100.1"],
    [PROXY, "unknown", null],
    ["", "192.0.2.9", null],
  ])("refuse %s, forwarding %s, and say that they saw %s", async (address, forwarded, seen) => {
    expect(await app.call(`GET ${urlOf("vault/docs")}`, from(address, forwarded))).toMatchObject({
      status: 403,
      body: { reason: "ip_not_allowed", address: seen, detail: expect.stringContaining(seen ?? "unknown") },
    });
  });

  test("hold in a check too", async () => {
    expect(await may(token, "read_job", API, from(PROXY, "198.51.100.1"))).toBe("ip_not_allowed");
    expect(await may(token, "read_job", API, from(PROXY, "192.0.2.9"))).toBe("allowed");
  });

  test("are at most 100", async () => {
    const many = Array.from({ length: 101 }, (_, i) => `192.0.2.${i}`);
    await expect(app.issue("dev", "api", { allowed_ips: many })).rejects.toThrow("maximum is 100");
  });
});

describe("a rate limit", () => {
  test("answers 429 with Retry-After until its minute is over, and is the token's own", async () => {
    const limit = { rate_limit_per_minute: 2 };
    const [token, sibling] = [await app.token("dev", "api", limit), await app.token("dev", "api", limit)];
    expect([await works(token), await may(token, "erase_job", API)]).toEqual([200, "role_too_low"]);
    wait(20.5);
    const reply = await app.call(`GET ${TOKENS}/self`, { token });
    expect([outcome(reply), reply.headers.get("retry-after")]).toEqual(["429 rate_limited", "40"]);
    expect(reply.headers.get("x-token-expires-at")).toBe("2031-06-15T00:00:00Z");
    expect([await may(token, "read_job", API), await works(sibling)]).toEqual(["rate_limited", 200]);
    wait(39.5);
    expect(await works(token)).toBe(200);
  });

  test("is not used up from a wrong address, and not reset by rotation", async () => {
    const { id, secret } = await app.issue("dev", "api", { rate_limit_per_minute: 1, allowed_ips: ["203.0.113.7"] });
    expect([await works(secret, { address: "192.0.2.1" }), await works(secret)]).toEqual(["403 ip_not_allowed", 200]);
    expect(await works((await rotate(id)).body.token)).toBe("429 rate_limited");
  });
});

test("every reply to a live token has its expiry, and no other reply has", async () => {
  const token = await app.token("dev", [on(API, "read_job")], { expires_at: "2030-07-01" });
  const expiry = async (request, options) => (await app.call(request, options)).headers.get("x-token-expires-at");
  for (const request of [`GET ${urlOf(API)}/jobs`, "GET /user", "GET /projects/0", `GET ${urlOf(API)}/jobs?page=x`])
    expect(await expiry(request, { token }), request).toBe("2030-07-01T00:00:00Z");
  expect(await expiry("GET /projects")).toBeNull();
  wait(16 * 86_400);
  expect(await expiry("GET /projects", { token })).toBeNull();
});

describe("POST /api/v1/check", async () => {
  const token = await app.token("dev", [on(API, "read_job")]);
  const check = (body, as = token) => app.call("POST /api/v1/check", { token: as, body });
  const user = { id: (await app.user("dev")).id, username: "dev", name: "dev", external_id: null };
  const project = (id) => ({ type: "project", id });

  test.each([
    [["read_job"], project(API), { allowed: true, reason: null, missing: [] }],
    [["read_job", "retry_job"], project(API), { allowed: false, reason: "missing_permission", missing: ["run_job"] }],
    [["read_job"], project("acme/site"), { allowed: false, reason: "outside_boundary", missing: ["read_job"] }],
    [["read_job"], project("vault/keys"), { allowed: false, reason: "not_found", missing: [] }],
    [["read_job"], project("acme"), { allowed: false, reason: "not_found", missing: [] }],
    [["read_job"], project(-1), { allowed: false, reason: "not_found", missing: [] }],
  ])("%j on %j", async (permissions, boundary, verdict) => {
    const { status, body } = await check({ permissions, boundary });
    expect([status, body]).toMatchObject([200, { ...verdict, user }]);
  });

  test.each([
    [[], project(API)],
    [["run_job"], project(API)],
    [["retry_job"], { type: "user" }],
    [["read_user"], { type: "user", id: 1 }],
    [["read_job"], { type: "project" }],
  ])("%j on %j is a 400, even for the api scope", async (permissions, boundary) => {
    expect(outcome(await check({ permissions, boundary }, await app.token("root", "api")))).toBe("400 bad_parameter");
  });

  test("takes the token as Git sends it, as the Basic password", async () => {
    const headers = { Authorization: `Basic ${btoa(`anyone:${token}`)}` };
    expect(await may(undefined, "read_job", API, { headers })).toBe("allowed");
  });

  test("a bad secret is a verdict too", async () => {
    const { status, body } = await check({ permissions: ["read_job"], boundary: project(API) }, "swpat_cut");
    expect([status, body]).toMatchObject([200, { allowed: false, reason: "malformed_token", missing: [], user: null }]);
  });
});
