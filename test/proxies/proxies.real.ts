import { execFile } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { getRequestListener } from "@hono/node-server";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { JOBS, on, startShop } from "@/test/gateway/shop";
import { freePorts } from "@/test/support/free-ports";
import { install, portOf, send, start, startCaddy, startNginx } from "./programs";

const folder = mkdtempSync(join(tmpdir(), "proxies-"));
const app = await startShop({ SCOPEWRIGHT_TRUSTED_PROXIES: "127.0.0.1", SCOPEWRIGHT_LOG_LEVEL: "silent" });
const reader = await app.issue("dev", on("acme/api", "read_job"));
const everything = await app.token("root", "api");
const bearing = (token) => ({ Authorization: `Bearer ${token}` });

const api = createApi(app.services);
const scopewright = createServer(
  getRequestListener((request, { incoming }) => api.fetch(request, { socketAddress: incoming.socket.remoteAddress }), {
    overrideGlobalObjects: false,
  }),
).listen(0, "127.0.0.1");

/** What reached the service. */
const arrivals = [];
const service = createServer(async (request, response) => {
  const { method, url, headers } = request;
  arrivals.push({ method, url, headers, size: Buffer.concat(await request.toArray()).length });
  response.writeHead(url.endsWith("?refuse") ? 403 : 200).end("from the service");
}).listen(0, "127.0.0.1");

const [nginxPort, gitPort, caddyPort] = await freePorts(3);
const scopewrightPort = await portOf(scopewright);
const stops = [];

beforeAll(async () => {
  const socket = join(folder, "fcgiwrap.socket");
  const places = {
    ":3000": `:${scopewrightPort}`,
    ":9000": `:${await portOf(service)}`,
    ":8080": `:${nginxPort}`,
    ":8081": `:${gitPort}`,
    "/srv/git": join(folder, "git"),
    "/run/fcgiwrap.socket": socket,
  };
  for (const file of ["scopewright", "service", "git"]) install(folder, `nginx/${file}.conf`, places);
  install(folder, "Caddyfile", { ...places, ":8080": `:${caddyPort}` });
  stops.push(await start({ path: socket }, "fcgiwrap", ["-s", `unix:${socket}`]));
  stops.push(await startNginx(folder, nginxPort));
  stops.push(await startCaddy(folder, caddyPort));
});

afterAll(async () => {
  await Promise.all(stops.map((stop) => stop()));
  for (const server of [scopewright, service]) server.close().closeAllConnections();
  await app.close();
  rmSync(folder, { recursive: true });
});

describe.each([
  ["nginx", nginxPort],
  ["Caddy", caddyPort],
])("a service behind %s", (_, port) => {
  async function through(...request) {
    arrivals.length = 0;
    return { ...(await send(port, ...request)), arrived: arrivals[0] };
  }
  const FORGED = Object.fromEntries(
    "user-id username user-name user-external-id token-id boundary permitted permitted-total"
      .split(" ")
      .map((name) => [`x-scopewright-${name}`, "forged"]),
  );

  test.each([
    ["Authorization", `Bearer ${reader.secret}`],
    ["Private-Token", reader.secret],
  ])("gets the URL as it was sent and the true user, but not the token in %s", async (name, value) => {
    const url = "/orgs/acme/repos/%61pi/jobs?q=%2F%ZZ";
    const { status, arrived } = await through(`GET ${url}`, { ...FORGED, [name]: value });
    expect([status, arrived.url]).toEqual([200, url]);
    expect(arrived.headers).toMatchObject({
      "x-scopewright-user-id": String(reader.userId),
      "x-scopewright-username": "dev",
      "x-scopewright-boundary": "project acme/api",
    });
    expect(decodeURIComponent(arrived.headers["x-scopewright-user-name"])).toBe('Zoë "Z", 李');
    expect(JSON.stringify(arrived)).not.toMatch(/forged|swpat_/);
  });

  test("an anonymous caller cannot pose as anyone, or take the identity away", async () => {
    const { arrived } = await through("GET /health", FORGED);
    expect(Object.keys(FORGED).map((name) => arrived.headers[name])).toEqual(Array(8).fill("-"));
    const alias = await through("GET /health", { X_Scopewright_Username: "forged" });
    expect(JSON.stringify(alias.arrived ?? {})).not.toContain("forged");
    const dropped = await through("GET /builds", { ...bearing(reader.secret), Connection: "X-Scopewright-Permitted" });
    expect(dropped.status === 400 || dropped.arrived.headers["x-scopewright-permitted"] === "acme/api").toBe(true);
  });

  test("a body arrives whole, and the service's own refusal is left alone", async () => {
    expect((await through(`POST ${JOBS}`, bearing(everything), "x".repeat(500_000))).arrived.size).toBe(500_000);
    expect(await through("GET /health?refuse")).toMatchObject({ status: 403, body: "from the service" });
  });

  test("a list gets even the longest header of rows", async () => {
    const projects = Array.from({ length: 80 }, (_, i) => ({ path: `big/${i}${"x".repeat(90)}` }));
    await app.import({ groups: [{ path: "big" }], projects });
    const { arrived } = await through("GET /builds", bearing(everything));
    expect(arrived.headers["x-scopewright-permitted"].length).toBeGreaterThan(6900);
  });

  test("a refusal keeps its status, body and headers", async () => {
    expect(await through(`POST ${JOBS}`, bearing(reader.secret), "{}")).toMatchObject({
      status: 403,
      headers: { "x-accepted-permissions": "run_job" },
      body: {
        reason: "missing_permission",
        missing: ["run_job"],
        fix_url: expect.stringContaining(`/${reader.id}/fix`),
      },
      arrived: undefined,
    });
    expect(await through(`GET ${JOBS}`)).toMatchObject({
      status: 401,
      headers: { "www-authenticate": 'Bearer realm="Scopewright"' },
      body: { reason: "unknown_token" },
      arrived: undefined,
    });
    const limited = bearing(await app.token("dev", "api", { rate_limit_per_minute: 1 }));
    expect((await through(`GET ${JOBS}`, limited)).status).toBe(200);
    expect(await through(`GET ${JOBS}`, limited)).toMatchObject({
      status: 429,
      headers: { "retry-after": expect.stringMatching(/^\d+$/) },
      arrived: undefined,
    });
  });

  test.each([
    ["GET /orgs/vault/repos/keys/jobs", {}, 404, "not_found"],
    ["GET /unmapped.html", {}, 403, "undeclared_operation"],
    [`GET ${JOBS}`, { "Private-Token": everything }, 400, "bad_request"],
    [`GET /health?private_token=${reader.secret}`, {}, 403, "token_in_url"],
    ...[
      [`GET /orgs/vault/repos/keys/../../../..${JOBS}`, {}],
      ["GET /path/acme/api/%2e%2e/web", {}],
      ["GET /orgs/acme//repos/api/jobs", {}],
      ["GET /path/acme%2Fapi", {}],
      [`GET ${JOBS};x`, {}],
      [`GET ${JOBS}?_method=POST`, {}],
      [`GET ${JOBS}`, { "X-HTTP-Method-Override": "POST" }],
    ].map((request) => [...request, 403, "ambiguous_request"]),
  ])("refusal %# never reaches the service", async (line, headers, status, reason) => {
    const reply = await through(line, { ...bearing(reader.secret), ...headers });
    expect(reply).toMatchObject({ status, body: { reason }, arrived: undefined });
  });

  test.each([
    { "X-Original-Method": "GET", "X-Original-URI": "/health" },
    { "X-Forwarded-Method": "GET", "X-Forwarded-Uri": "/health" },
    { "X-Original-Method": "GET", "X-Original-URI": "/health", Connection: "X-Forwarded-Method, X-Forwarded-Uri" },
    { "X-Forwarded-Method": "GET", "X-Forwarded-Uri": "/health", Connection: "X-Original-Method, X-Original-URI" },
  ])("a client cannot choose the operation with %j", async (headers) => {
    const { status, arrived } = await through(`POST ${JOBS}`, headers);
    expect([[401, 403].includes(status), arrived]).toEqual([true, undefined]);
  });

  test("a client cannot choose its address", async () => {
    const token = await app.token("dev", "api", { allowed_ips: ["198.51.100.1"] });
    const options = { ...bearing(token), "X-Forwarded-For": "198.51.100.1" };
    // From an address that is not the proxy's own, which is trusted.
    expect((await through("GET /me", options, undefined, "127.0.0.2")).body.reason).toBe("ip_not_allowed");
  });
});

describe("git http-backend behind nginx", () => {
  const env = { PATH: process.env.PATH, HOME: folder, GIT_CONFIG_NOSYSTEM: "1", GIT_TERMINAL_PROMPT: "0", LC_ALL: "C" };
  const run = (...args) => promisify(execFile)("git", args, { cwd: folder, env });
  /** "ok", or what Git complained of. */
  const git = (...args) =>
    run(...args).then(
      () => "ok",
      (error) => error.stderr,
    );
  const bare = (path) => join(folder, "git", `${path}.git`);
  const urlOf = (token, path) => `http://${token ? `anyone:${token}@` : ""}127.0.0.1:${gitPort}/${path}.git`;
  const hookSaw = join(folder, "hook-environment");

  async function commit(content) {
    writeFileSync(join(folder, "work/file"), content);
    await run("-C", "work", "add", "file");
    await run("-C", "work", "-c", "user.name=dev", "-c", "user.email=dev@example.com", "commit", "-m", "Change");
  }

  beforeAll(async () => {
    await run("init", "-b", "main", "work");
    await commit("first");
    for (const path of ["acme/api", "vault/keys", "root/open"]) await run("clone", "--bare", "work", bare(path));
    writeFileSync(join(bare("acme/api"), "hooks/pre-receive"), `#!/bin/sh\nenv > ${hookSaw}\n`, { mode: 0o755 });
    // Over 1 MiB, so that Git sends it in chunks.
    await commit(randomBytes(1_500_000));
  });

  test.each([
    ["download_code", "dev", on("acme/api", "download_code"), "acme/api", /^ok$/, /needs Code: Push.*\/fix/],
    ["push_code", "dev", on("acme/api", "push_code"), "acme/api", /needs Code: Download/, /^ok$/],
    ["read_repository", "dev", "read_repository", "acme/api", /^ok$/, /lacks a permission/],
    ["write_repository", "dev", "write_repository", "acme/api", /^ok$/, /^ok$/],
    ["read_api", "dev", "read_api", "acme/api", /lacks a permission/, /lacks a permission/],
    ["a sibling's", "dev", on("acme/web", "download_code", "push_code"), "acme/api", /scopes covers/, /scopes covers/],
    ["a reporter's", "rep", "write_repository", "acme/api", /^ok$/, /never exceeds its owner/],
    ["a stranger's", "dev", "write_repository", "vault/keys", /not found/, /not found/],
    ["no token", null, null, "acme/api", /could not read Username/, /could not read Username/],
    ["no token, in public", null, null, "root/open", /^ok$/, /could not read Username/],
  ])("%s", async (name, owner, grant, path, cloning, pushing) => {
    const url = urlOf(owner && (await app.token(owner, grant)), path);
    const own = name.replace(/\W+/g, "-");
    expect(await git("clone", url, own)).toMatch(cloning);
    const file = join(folder, own, "file");
    expect(existsSync(file) && readFileSync(file, "utf8")).toBe(cloning.test("ok") && "first");

    expect(await git("-C", "work", "push", url, `main:refs/heads/${own}`)).toMatch(pushing);
    const pushed = await git("-C", bare(path), "rev-parse", "--verify", own);
    expect(pushed === "ok").toBe(pushing.test("ok"));
    if (pushed === "ok") expect(readFileSync(hookSaw, "utf8")).toMatch(/^REMOTE_USER=dev$/m);
    if (pushed === "ok") expect(readFileSync(hookSaw, "utf8")).not.toMatch(/swpat_|authorization/i);
  });

  test("a wrong password fails as one", async () => {
    expect(await git("ls-remote", urlOf("swpat_wrong", "acme/api"))).toMatch(/Authentication failed/);
  });

  test.each([
    "POST /acme/api.git/git-receive-pack",
    "GET /acme/api.git/info/refs",
    "GET /acme/api.git/HEAD",
    "GET /acme/api.git/objects/info/packs",
    "GET /acme/api.git/info/refs?service=git-upload-pack&service=git-receive-pack",
    "GET /acme/api.git/../../vault/keys.git/info/refs?service=git-upload-pack",
    "GET /acme/api.git%2F..%2F..%2Fvault%2Fkeys.git/info/refs?service=git-upload-pack",
  ])("download_code does not allow %s", async (line) => {
    const token = await app.token("dev", on("acme/api", "download_code"));
    expect((await send(gitPort, line, bearing(token))).status).toBe(403);
  });
});

// Last, because nothing is started again.
test("a call that has just passed does not while the database, or Scopewright, is down", async () => {
  const replies = () =>
    Promise.all([nginxPort, caddyPort].map((port) => send(port, `GET ${JOBS}`, bearing(everything))));
  expect(await replies()).toMatchObject([{ status: 200 }, { status: 200 }]);
  arrivals.length = 0;

  const unavailable = { status: 503, body: { reason: "unavailable" } };
  await app.database.close();
  expect(await replies()).toMatchObject([unavailable, unavailable]);

  scopewright.close().closeAllConnections();
  await once(scopewright, "close");
  expect(await replies()).toMatchObject([unavailable, { status: 502 }]);
  expect(arrivals).toEqual([]);
});
