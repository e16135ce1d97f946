import { expect, test } from "vitest";
import { AWAY } from "@/test/faults/awkward";
import { CHECK, CLONE } from "@/test/faults/installation";

const INERT = "default-src 'none'; frame-ancestors 'none'";

export function browserSafety(live) {
  const asRoot = (line) => live.server.call(line, { headers: live.session });

  test.each(["/tokens", "/nothing", "/tokens/999999", "/revoke"])(
    "the page %s runs only scripts that carry its own nonce",
    async (path) => {
      const [{ headers, text }, again] = [await asRoot(`GET ${path}`), await asRoot(`GET ${path}`)];
      const policy = headers["content-security-policy"];
      const [, nonce] = policy.match(/script-src 'nonce-([\w+/=]{22,})' 'strict-dynamic';/);
      expect(again.headers["content-security-policy"]).not.toContain(nonce);
      expect(policy.split("; ")).toEqual(
        expect.arrayContaining([
          "default-src 'none'",
          "base-uri 'none'",
          "form-action 'self'",
          "frame-ancestors 'none'",
        ]),
      );
      expect(new Set(text.match(/<script[^>]*>/g).map((tag) => tag.match(/nonce="(.*?)"/)?.[1]))).toEqual(
        new Set([nonce]),
      );
      expect(headers).toMatchObject({
        "cache-control": expect.stringContaining("no-store"),
        "x-content-type-options": "nosniff",
        "x-frame-options": "DENY",
        "referrer-policy": "same-origin",
        "cross-origin-opener-policy": "same-origin",
      });
    },
  );

  test("everything else can run nothing and be framed by nobody, and no other site may read it", async () => {
    const [script] = (await asRoot("GET /tokens")).text.match(/\/_next\/static\/[^"]+\.js/);
    for (const line of [
      `GET ${script}`,
      "GET /_next/static/nothing.js",
      "GET /tokens/%ZZ",
      "GET /api/health",
      "GET /api/ready",
      "GET /api/metrics",
      "GET /api/v4/user",
      "GET /api/v4/%ZZ",
      "GET /api/v1/admin/tokens.csv",
      "GET /api/v1/forward-auth/git",
      "POST /api/v1/check",
      "OPTIONS /api/v4/user",
    ]) {
      const { headers } = await live.server.call(line, {
        headers: { ...live.session, Origin: "https://other.invalid" },
      });
      expect(headers, line).toMatchObject({ "content-security-policy": INERT, "x-content-type-options": "nosniff" });
      expect(Object.keys(headers).filter((name) => /^access-control|^x-powered-by/.test(name))).toEqual([]);
    }
  });

  test("an odd request for a page or a file is no fault", async () => {
    const [script] = (await asRoot("GET /tokens")).text.match(/\/_next\/static\/[^"]+\.js/);
    for (const [status, line, headers] of [
      [400, "GET /sign-in", { Host: "a b" }],
      [400, "GET *"],
      [404, "GET /a%00"],
      [200, "GET /setup?code=%00"],
      [200, "GET http://elsewhere.invalid/sign-in"],
      [200, "GET /sign-in", { Cookie: "scopewright.session_token=%00.%ZZ" }],
      [200, `GET ${script}`, { Range: "bytes=99999999-", "If-Match": "other" }],
    ])
      expect((await live.server.call(line, { headers })).status, line).toBe(status);
  });

  test("no redirect leads to another site", async () => {
    const paths = AWAY.filter((path) => /^\/[!-~]*$/.test(path));
    const lines = [
      ...AWAY.map((next) => `GET /sign-in?${new URLSearchParams({ next })}`),
      // Next tidies slashes with a redirect, and we take a secret out of a URL with one.
      ...paths.flatMap((path) => [`GET ${path}/`, `GET ${path}?a=${live.token}`]),
    ];
    let redirects = 0;
    for (const line of lines) {
      const { location = "/" } = (await asRoot(line)).headers;
      if (location !== "/") redirects += 1;
      expect(new URL(location, live.server.url).origin, line).toBe(live.server.url);
    }
    expect(redirects).toBeGreaterThan(AWAY.length + paths.length);
  });

  test("a cookie passes neither a check nor forward auth, whose callers could not tell where it came from", async () => {
    const check = await live.server.call("POST /api/v1/check", { headers: live.session, body: CHECK });
    expect([check.body.allowed === true, check.body.reason]).toEqual([false, "unknown_token"]);
    const proxied = await live.server.call("GET /api/v1/forward-auth/git", { headers: { ...live.session, ...CLONE } });
    expect(proxied.status).toBe(401);
  });
}
