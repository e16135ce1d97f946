import { eq } from "drizzle-orm";
import { afterAll, describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { verdictSchema } from "@/lib/api/gateway/verdict";
import { permissionUses } from "@/lib/db/schema/usage";
import { maskSecrets } from "@/lib/tokens/mask-secrets";
import { generateSecret } from "@/lib/tokens/secret";
import { ORIGIN } from "@/test/support/app";
import { JOBS, on, PASSWORD, startShop } from "./shop";

const PROXY = "10.0.0.1";
const app = await startShop({ SCOPEWRIGHT_TRUSTED_PROXIES: PROXY });
afterAll(() => app.close());

const issued = await app.issue("dev", on("acme/api", "read_job", "read_project"));
const reader = issued.secret;
const everything = await app.token("root", "api");
const expired = await app.issue("dev", "api", { expires_at: "2030-06-16" });
const cookie = await app.signIn("dev", PASSWORD);
const apiId = (await app.place("acme/api")).id;
const API = { type: "project", path: "acme/api" };

const check = (token, body, options) => app.call("POST /api/v1/check", { token, body, ...options });
const requestOf = (line) => ({ method: line.split(" ")[0], path: line.split(" ")[1] });
const traefik = ({ method, path }) => ({ "X-Forwarded-Method": method, "X-Forwarded-Uri": path });
const nginx = ({ method, path }) => ({ "X-Original-Method": method, "X-Original-URI": path });
const ask = (token, headers, { api = "shop", ...options } = {}) =>
  app.call(`GET /api/v1/forward-auth/${api}`, { token, headers, ...options });
const proxied = (token, line, more = {}, options = {}) => ask(token, { ...traefik(requestOf(line)), ...more }, options);
const outcome = ({ status, body }) => `${status} ${body.reason ?? "allowed"}`;
const identity = ({ headers }) =>
  Object.fromEntries(
    [...headers].flatMap(([name, value]) => (name.startsWith("x-scopewright-") ? [[name.slice(14), value]] : [])),
  );

const TOKENS = {
  reader,
  everything,
  nobody: undefined,
  cut: "swpat_cut",
  reporter: await app.token("rep", "api"),
  importer: await app.token("dev", [{ access: "user", permissions: ["create_project"] }]),
};
const STRAY = generateSecret("swpat_", Buffer.alloc(32, 1));

test.each([
  ["reader", `GET ${JOBS}?page=2`, "200 allowed"],
  ["reader", `HEAD ${JOBS}`, "200 allowed"],
  ["reader", `POST ${JOBS}`, "403 missing_permission"],
  ["reader", "GET /orgs/acme/repos/web/jobs", "403 outside_boundary"],
  ["reader", "GET /orgs/vault/repos/keys/jobs", "404 not_found"],
  ["reader", "GET /orgs/vault/repos/none/jobs", "404 not_found"],
  ["reporter", `POST ${JOBS}`, "403 role_too_low"],
  ["cut", "GET /health", "401 malformed_token"],
  ["nobody", `GET ${JOBS}`, "401 unknown_token"],
  ["nobody", "GET /path/root/open", "200 allowed"],
  ["nobody", "GET /health", "200 allowed"],
  ["nobody", "GET /me", "401 unknown_token"],
  ["reader", "GET /me", "200 allowed"],
  ["nobody", "GET /builds", "401 unknown_token"],
  ["nobody", "GET /repos", "200 allowed"],
  ["reader", "GET /path/acme/api", "200 allowed"],
  ["reader", `GET /id/${apiId}`, "200 allowed"],
  ["reader", "GET /theirs/9000", "200 allowed"],
  ...[`path/${apiId}`, "path/9000", "path/Acme/api", "path/acme", `id/0${apiId}`, "id/9000", `theirs/${apiId}`].map(
    (path) => ["everything", `GET /${path}`, "404 not_found"],
  ),
  ["importer", "POST /imports", "200 allowed"],
  ["importer", "POST /imports?into=dev", "200 allowed"],
  ["importer", "POST /imports?into=acme", "403 outside_boundary"],
  ["importer", "POST /imports?into=rep", "404 not_found"],
  ["importer", "POST /imports?into=", "404 not_found"],
  ["importer", "POST /imports?into=dev&into=acme", "403 ambiguous_request"],
  ["everything", "GET /typo", "403 undeclared_operation"],
  ["everything", `DELETE ${JOBS}`, "403 undeclared_operation"],
  ["nobody", "GET /unmapped", "401 unknown_token"],
  ["nobody", `GET /health/..${JOBS}`, "403 ambiguous_request"],
  ["everything", `GET /${JOBS}`, "403 ambiguous_request"],
  ["everything", `GET ${JOBS}?_method=POST`, "403 ambiguous_request"],
  ["nobody", `GET ${JOBS}?private_token=x`, "403 token_in_url"],
  ["everything", `GET ${JOBS}?key=${STRAY}`, "403 token_in_url"],
  ["nobody", `GET /health?next=%2F%3Fkey%3D${STRAY}`, "403 token_in_url"],
  ["everything", `GET ${JOBS}/${STRAY}`, "403 token_in_url"],
  ["nobody", `GET /health?digest=${"0a".repeat(32)}`, "200 allowed"],
])("%s, %s: %s, by check and by either protocol", async (who, line, expected) => {
  const request = requestOf(line);
  const { status, body } = await check(TOKENS[who], { api: "shop", request });
  expect([status, outcome({ status: body.status, body }), body.allowed]).toEqual([200, expected, body.status === 200]);
  expect(verdictSchema.parse(body)).toEqual(body);
  expect(outcome(await ask(TOKENS[who], traefik(request)))).toBe(expected);

  const viaNginx = await ask(TOKENS[who], nginx(request));
  expect(viaNginx.status).toBe([200, 401].includes(body.status) ? body.status : 403);
  expect(viaNginx.headers.get("x-scopewright-status")).toBe(body.allowed ? null : String(body.status));
});

describe("check", () => {
  const retry = { api: "gitlab-graphql", operation: { kind: "mutation", name: "JobRetry" }, boundary: API };
  const read = { permissions: ["read_job"], boundary: API };

  test("never judges a path of which masking has hidden a part", async () => {
    const path = `/health?q=${generateSecret("&_method=POST&")}`;
    expect(maskSecrets(path)).toBe("/health?q=[REDACTED]");
    const question = { api: "shop", request: { method: "GET", path } };
    const refused = { allowed: false, status: 403, reason: "token_in_url" };
    for (const token of [reader, undefined]) {
      expect((await check(token, question)).body).toMatchObject(refused);
      expect((await check(token, { checks: [question] })).body.results).toMatchObject([refused]);
    }
  });

  test("answers a batch in order, each verdict whole", async () => {
    const checks = [
      retry,
      { permissions: ["read_job"], boundary: { type: "project", external_id: 9000 } },
      { api: "shop", request: requestOf(`GET ${JOBS}`) },
      { api: "shop", request: requestOf("GET /builds") },
      { ...retry, operation: { kind: "type", name: "JobRetry" } },
      { permissions: ["read_job"], boundary: { type: "project", path: String(apiId) } },
    ];
    const user = { id: issued.userId, username: "dev", name: 'Zoë "Z", 李', external_id: "u/7" };
    const allowed = { allowed: true, reason: null, status: 200, message: "OK", missing: [], user };
    expect((await check(reader, { checks })).body.results).toEqual([
      {
        allowed: false,
        reason: "missing_permission",
        status: 403,
        message: "The token lacks a permission here. It needs Job: Run.",
        missing: ["run_job"],
        user,
        fix_url: `${ORIGIN}/tokens/${issued.id}/fix`,
      },
      allowed,
      { ...allowed, boundary: { ...API, id: apiId, external_id: "9000" } },
      { ...allowed, each_row: { type: "project", permissions: ["read_job"] } },
      expect.objectContaining({ allowed: false, reason: "undeclared_operation", status: 403 }),
      expect.objectContaining({ allowed: false, reason: "not_found", status: 404 }),
    ]);
  });

  test("gives a dead token one verdict for each question", async () => {
    const api = createApi({ ...app.services, clock: () => new Date("2030-07-01") });
    const { body } = await check(expired.secret, { checks: [read, retry] }, { api });
    expect(body.results).toMatchObject(Array(2).fill({ allowed: false, reason: "expired", status: 401, user: null }));
  });

  test("takes no session for a token", async () => {
    expect(outcome(await check(undefined, read, { headers: cookie }))).toBe("401 unknown_token");
    expect((await check(undefined, { checks: [read, retry] }, { headers: cookie })).body.results).toMatchObject(
      Array(2).fill({ allowed: false, status: 401, user: null }),
    );
  });

  test.each([
    [{}, "permissions"],
    [{ permissions: ["read_job"] }, "boundary"],
    [{ ...retry, api: "other" }, "api"],
    [{ ...retry, api: undefined }, "api"],
    [{ ...retry, permissions: ["read_job"] }, "api"],
    [{ ...retry, boundary: undefined }, "boundary"],
    [{ ...retry, boundary: { type: "user" } }, "boundary.type"],
    [{ ...retry, boundary: { ...API, id: 1 } }, "boundary"],
    [{ api: "shop", request: requestOf("GET /health"), boundary: API }, "boundary"],
    [{ checks: [read], ...read }, "permissions"],
    [{ checks: [read, { ...read, permissions: ["run_job"] }] }, "checks[1].permissions"],
    [{ checks: Array(101).fill(read) }, "checks"],
  ])("refuses mistake %#, and names the field", async (body, field) => {
    expect(await check(everything, body)).toMatchObject({ status: 400, body: { field } });
  });
});

describe("the list of boundaries", () => {
  const list = (token, query, options) => app.call(`GET /api/v1/check/boundaries?${query}`, { token, ...options });

  test.each(["reader", "reporter", "everything"])("holds exactly the places where %s passes a check", async (who) => {
    const paths = ["acme/api", "acme/web", "root/open", "vault/keys"];
    for (const permissions of [["read_project"], ["read_project", "read_job"], ["retry_job"]]) {
      const checks = paths.map((path) => ({ permissions, boundary: { type: "project", path } }));
      const { results } = (await check(TOKENS[who], { checks })).body;
      const { body } = await list(TOKENS[who], `type=project&permissions=${permissions}`);
      expect(body.map(({ path }) => path)).toEqual(paths.filter((_, i) => results[i].allowed));
    }
  });

  test("is paged, and counts only its own rows", async () => {
    const { body, headers } = await list(reader, "type=project&permissions=read_project&per_page=1");
    expect(body).toEqual([{ ...API, id: apiId, external_id: "9000" }]);
    expect([headers.get("x-total"), headers.get("x-next-page")]).toEqual(["2", "2"]);
    expect((await list(TOKENS.reporter, "type=group&permissions=read_group")).body).toMatchObject([{ path: "acme" }]);
  });

  test("gives a session no more than anyone, and refuses nonsense", async () => {
    const open = await list(undefined, "type=project&permissions=read_project", { headers: cookie });
    expect(open.body).toMatchObject([{ path: "root/open" }]);
    expect((await list(undefined, "type=project&permissions=read_job", { headers: cookie })).status).toBe(401);
    for (const query of ["type=project", "type=project&permissions=,", "type=project&permissions=nope", "type=user"])
      expect(outcome(await list(everything, query))).toBe("400 bad_parameter");
  });
});

describe("forward auth", () => {
  test("names the user in every header, and says so when there is none", async () => {
    const named = identity(await proxied(reader, `GET ${JOBS}`));
    expect(named).toEqual({
      "user-id": String(issued.userId),
      username: "dev",
      "user-name": "Zo%C3%AB%20%22Z%22%2C%20%E6%9D%8E",
      "user-external-id": "u/7",
      "token-id": String(issued.id),
      boundary: "project acme/api",
      permitted: "-",
      "permitted-total": "-",
    });
    const none = Object.fromEntries(Object.keys(named).map((name) => [name, "-"]));
    expect(identity(await proxied(undefined, "GET /health"))).toEqual(none);
  });

  test("tells a list which rows it may show", async () => {
    const rows = async (token, path) => identity(await proxied(token, `GET ${path}`));
    expect(await rows(reader, "/builds")).toMatchObject({ permitted: "acme/api", "permitted-total": "1" });
    expect(await rows(TOKENS.reporter, "/repos")).toMatchObject({ permitted: "9000,a%2Cb,%2D" });
    expect(await rows(TOKENS.importer, "/builds")).toMatchObject({ permitted: "-", "permitted-total": "0" });
  });

  test("cuts a long list between two rows", async () => {
    const paths = Array.from({ length: 80 }, (_, i) => `big/${String(i).padStart(2, "0")}${"x".repeat(90)}`);
    await app.import({
      groups: [{ path: "big", members: { dev: "owner" } }],
      projects: paths.map((path) => ({ path })),
    });
    const rows = identity(await proxied(await app.token("dev", on("big", "read_job")), "GET /builds"));
    expect([rows.permitted.split(","), rows["permitted-total"]]).toEqual([paths.slice(0, 72), "80"]);
  });

  const HEALTH = requestOf("GET /health");
  const REAL = requestOf(`GET ${JOBS}`);
  test.each([
    {},
    { "X-Original-URI": "/health" },
    { "X-Original-URI": "/health", "X-Forwarded-Method": "GET" },
    { ...nginx(REAL), ...traefik(HEALTH) },
    { ...traefik(REAL), ...nginx(HEALTH) },
    { ...traefik(REAL), "X-Original-URI": "/health" },
    { ...nginx(REAL), "X-Forwarded-Method": "POST" },
    { ...traefik(HEALTH), "X-Forwarded-Uri": `/health, ${JOBS}` },
    ...[
      "X-HTTP-Method-Override",
      "X_HTTP_Method",
      "X-Method-Override",
      "X-Rewrite-URL",
      "Sudo",
      "X_Scopewright_User_Id",
    ].map((name) => ({ ...traefik(REAL), [name]: "1" })),
  ])("refuses the headers %j", async (headers) => {
    expect(outcome(await ask(everything, headers))).toBe("403 ambiguous_request");
  });

  test("takes a token from the headers only, and never a session", async () => {
    expect(outcome(await proxied(undefined, `GET ${JOBS}`, cookie))).toBe("401 unknown_token");
    const inOwnUrl = { api: `shop?private_token=${reader}` };
    expect(outcome(await proxied(undefined, `GET ${JOBS}`, {}, inOwnUrl))).toBe("401 unknown_token");
    expect(outcome(await proxied(undefined, `GET ${JOBS}`, { Authorization: `Bearer ${reader}` }))).toBe("200 allowed");
    const two = { Authorization: `Bearer ${everything}` };
    expect(outcome(await proxied(reader, `GET ${JOBS}`, two))).toBe("400 bad_request");
    expect(outcome(await proxied(everything, "GET /health", {}, { api: "other" }))).toBe("403 unknown_api");
  });

  test("challenges Git to Basic", async () => {
    const challenge = async (...args) => (await proxied(undefined, ...args)).headers.get("www-authenticate");
    expect(await challenge(`GET ${JOBS}`)).toMatch(/^Bearer /);
    expect(await challenge("POST /acme/api.git/git-upload-pack", {}, { api: "git" })).toMatch(/^Basic /);
  });

  test("believes X-Forwarded-For from a trusted proxy only", async () => {
    const token = await app.token("dev", "api", { allowed_ips: ["198.51.100.1"] });
    const from = async (address, hops) =>
      outcome(await proxied(token, "GET /me", { "X-Forwarded-For": hops }, { address }));
    expect(await from(PROXY, "198.51.100.1")).toBe("200 allowed");
    expect(await from(PROXY, "198.51.100.1, 192.0.2.1")).toBe("403 ip_not_allowed");
    expect(await from("192.0.2.1", "198.51.100.1")).toBe("403 ip_not_allowed");
  });
});

test("outside operations are logged by their declared names", async () => {
  const token = await app.issue("dev", on("acme/api", "read_job"));
  for (const line of [`GET ${JOBS}?secret=1`, "GET /builds", "GET /secret"]) await proxied(token.secret, line);
  await check(token.secret, {
    api: "gitlab-graphql",
    operation: { kind: "mutation", name: "JobRetry" },
    boundary: API,
  });
  await app.services.decisions.flush(app.db);
  const rows = await app.db.select().from(permissionUses).where(eq(permissionUses.lineageId, token.lineageId));
  expect(rows.map((row) => `${row.operation} | ${row.kind} ${row.outcome}`).sort()).toEqual([
    "gitlab-graphql: mutation JobRetry | call missing_permission",
    "shop: (no operation) | call undeclared_operation",
    "shop: GET /builds | list allowed",
    "shop: GET /orgs/{org}/repos/{repo}/jobs | call allowed",
  ]);
});
