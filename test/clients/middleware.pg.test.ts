import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { request as httpRequest } from "node:http";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import express from "express";
import { Hono } from "hono";
import { NextRequest } from "next/server";
import { afterAll, describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { createClient, expressGuard, honoGuard, nextGuard } from "@/lib/client/index";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { startApp } from "@/test/support/app";
import { freePort } from "@/test/support/free-ports";
import { emptyStorage } from "@/test/support/storage";

const SHOP = `
name: shop
boundary_by: path
operations:
  - { method: GET, path: /health, skip: { callers: anyone, because: It tells nothing. } }
  - { method: GET, path: /stores, permissions: [read_job], each_row: project }
  - { method: GET, path: "/{org}/{store}/jobs", permissions: [read_job], boundary_type: project, boundary_template: "{org}/{store}" }
  - { method: POST, path: "/{org}/{store}/jobs", permissions: [retry_job], boundary_type: project, boundary_template: "{org}/{store}" }
`;
const { folder, remove } = await emptyStorage();
const config = join(folder, "config");
cpSync(join(SHIPPED_CONFIG_DIR, "authz"), join(config, "authz"), { recursive: true });
mkdirSync(join(config, "apis"));
writeFileSync(join(config, "apis/shop.yml"), SHOP);

const app = await startApp({ env: { SCOPEWRIGHT_CONFIG: config, SCOPEWRIGHT_TRUSTED_PROXIES: "127.0.0.1" } });
const FLEET = Array.from({ length: 130 }, (_, i) => `fleet/ship-${i}`);
await app.import({
  users: [{ username: "dev" }],
  groups: ["acme", "fleet"].map((path) => ({ path, members: { dev: "maintainer" } })),
  projects: ["acme/api", "acme/web", ...FLEET].map((path) => ({ path })),
});
const reading = (at, more) => app.token("dev", [{ at, permissions: ["read_job"] }], more);
const token = await reading("acme/api");

const servers = [];
async function listening(server) {
  servers.push(server);
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}
const serving = (fetch) => listening(serve({ fetch, hostname: "127.0.0.1", port: 0, overrideGlobalObjects: false }));
afterAll(async () => {
  for (const server of servers) server.close().closeAllConnections();
  await app.close();
  remove();
});

const api = createApi(app.services);
const client = createClient({
  url: `${await serving((request, { incoming }) => api.fetch(request, { socketAddress: incoming.socket.remoteAddress }))}/`,
  timeoutMs: 60_000,
});

/** Each serves one handler behind its guard, which replies with the allow that it was given. */
const FRAMEWORKS = {
  express: (...guard) =>
    listening(
      express()
        .use(expressGuard(...guard), (_request, response) => response.json(response.locals.scopewright))
        .use((_error, _request, response, _next) => response.status(500).json({}))
        .listen(0, "127.0.0.1"),
    ),
  hono: (...guard) =>
    serving(
      new Hono()
        .use(honoGuard(...guard))
        .all("*", (c) => c.json(c.get("scopewright")))
        .onError((_error, c) => c.json({}, 500)).fetch,
    ),
  next: (...guard) => {
    const handler = nextGuard(...guard, (_request, _context, allowed) => Response.json(allowed), {
      address: () => "127.0.0.1",
    });
    return serving(({ url, method, headers }) =>
      handler(new NextRequest(url, { method, headers }), {}).catch(() => Response.json({}, { status: 500 })),
    );
  },
};

async function send(url, line, headers = { "PRIVATE-TOKEN": token }) {
  const [method, path] = line.split(" ");
  const [response] = await once(httpRequest(url, { method, path, headers }).end(), "response");
  const body = JSON.parse(Buffer.concat(await response.toArray()));
  return { outcome: `${response.statusCode} ${body.reason ?? ""}`.trim(), headers: response.headers, body };
}

describe.for(Object.keys(FRAMEWORKS))("%s", async (name) => {
  const guarded = FRAMEWORKS[name];
  const url = await guarded(client, { api: "shop" });
  const JOBS = "GET /acme/api/jobs";

  test("the handler learns who was allowed, and where", async () => {
    const basic = `Basic ${btoa(`anyone:${token}`)}`;
    for (const headers of [undefined, { Authorization: `Bearer ${token}` }, { Authorization: basic }])
      expect((await send(url, JOBS, headers)).body).toMatchObject({
        allowed: true,
        user: { username: "dev" },
        boundary: { type: "project", path: "acme/api" },
      });
    expect((await send(url, "GET /health", {})).body).toEqual({ allowed: true, user: null });
    expect((await send(url, "GET /stores")).body.places.map(({ path }) => path)).toEqual(["acme/api"]);
  });

  test("a scope denial says what is missing, and where to add it", async () => {
    expect(await send(url, "POST /acme/api/jobs")).toMatchObject({
      outcome: "403 missing_permission",
      headers: { "x-accepted-permissions": "run_job" },
      body: { missing: ["run_job"], fix_url: expect.stringMatching(/\/tokens\/\d+\/fix$/) },
    });
  });

  test.for([
    ["GET /acme/web/jobs", undefined, "403 outside_boundary"],
    ["GET /acme/none/jobs", undefined, "404 not_found"],
    ["GET /unmapped", undefined, "403 undeclared_operation"],
    ["GET /acme//api/jobs", undefined, "403 ambiguous_request"],
    [JOBS, { "PRIVATE-TOKEN": token, "X-HTTP-Method-Override": "POST" }, "403 ambiguous_request"],
    [JOBS, {}, "401 unknown_token"],
    ["GET /health", { "PRIVATE-TOKEN": "é" }, "401 malformed_token"],
    [JOBS, { "PRIVATE-TOKEN": token, Authorization: "Bearer another" }, "401 malformed_token"],
  ])("%s is refused (%#)", async ([line, headers, outcome]) => {
    expect((await send(url, line, headers)).outcome).toBe(outcome);
  });

  test("a token's limits hold", async () => {
    const once = { "PRIVATE-TOKEN": await reading("acme", { rate_limit_per_minute: 1, allowed_ips: ["127.0.0.1"] }) };
    expect((await send(url, JOBS, once)).outcome).toBe("200");
    expect(await send(url, JOBS, once)).toMatchObject({
      outcome: "429 rate_limited",
      headers: { "retry-after": "60" },
    });
    const far = await reading("acme", { allowed_ips: ["192.0.2.1"] });
    const forged = { "PRIVATE-TOKEN": far, "X-Forwarded-For": "192.0.2.1" };
    expect((await send(url, JOBS, forged)).outcome).toBe("403 ip_not_allowed");
  });

  test("a question can be made from the request", async () => {
    const outcomeOf = async (needs) => (await send(await guarded(client, needs), "GET /")).outcome;
    const about = (path) => async () => ({ permissions: ["read_job"], boundary: { type: "project", path } });
    expect(await outcomeOf(about("acme/api"))).toBe("200");
    expect(await outcomeOf(about("acme/web"))).toBe("403 outside_boundary");
    expect(await outcomeOf(about(undefined))).toBe("404 not_found");
    expect(await outcomeOf(() => Promise.reject(name === "express" ? "route" : new Error()))).toBe("500");
  });

  test("with Scopewright down, the handler does not run", async () => {
    const down = createClient({ url: `http://127.0.0.1:${await freePort()}`, onError: () => {} });
    expect((await send(await guarded(down, { api: "shop" }), JOBS)).outcome).toBe("503 unavailable");
  });
});

test("long batches and lists come whole and in order", async () => {
  const caller = { token: await reading("fleet") };
  const paths = [...FLEET, "acme/api"];
  const questions = paths.map((path) => ({ permissions: ["read_job"], boundary: { type: "project", path } }));
  expect((await client.checkAll(caller, questions)).map(({ allowed }) => allowed)).toEqual(
    paths.map((path) => path !== "acme/api"),
  );
  const { places } = await client.boundaries(caller, "project", ["read_job"]);
  expect(places.map(({ path }) => path).sort()).toEqual(FLEET.toSorted());
  expect(await client.boundaries({ token: "x" }, "project", ["read_job"])).toMatchObject({
    allowed: false,
    status: 401,
  });
});

test("without the client's address, the service's own does not stand in", async () => {
  const local = await reading("acme", { allowed_ips: ["127.0.0.1"] });
  const question = { permissions: ["read_job"], boundary: { type: "project", path: "acme/api" } };
  expect(await client.check({ token: local }, question)).toMatchObject({ reason: "ip_not_allowed" });
  expect(await client.check({ token: undefined }, question)).toMatchObject({ status: 401, reason: "unknown_token" });
});
