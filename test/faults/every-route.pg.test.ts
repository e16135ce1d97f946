import fc from "fast-check";
import pg from "pg";
import { afterAll, describe, expect, test, vi } from "vitest";
import { boundaryTypesOf } from "@/lib/api/authorization";
import { assertStorable } from "@/lib/api/request-params";
import { pathParamsOf, routeName } from "@/lib/api/route";
import { AppError } from "@/lib/errors/app-error";
import { parseInput } from "@/lib/errors/parse";
import { generateSecret } from "@/lib/tokens/secret";
import { discoverCall, send } from "@/test/routes/discover";
import { app, arrangements, BOTS, rootToken, scopeWith, TARGET, tryCall } from "@/test/routes/world";
import { ORIGIN } from "@/test/support/app";
import { AWKWARD_VALUES, awkwardText, damaged, fuzzing } from "./awkward";

// Driven by the route table, so a new route is covered with no extra work. Each call is rolled back.

const queries = vi.spyOn(pg.Client.prototype, "query");
afterAll(() => {
  queries.mockRestore();
  return app.close();
});

// What is arranged for a route is not its doing.
for (const [name, { before, ...rest }] of arrangements)
  arrangements.set(name, { ...rest, before: before && ((...args) => before(...args).then(() => queries.mockClear())) });

/** The reply, and what the database was sent meanwhile. */
async function watched(call) {
  queries.mockClear();
  const reply = await call();
  return {
    ...reply,
    sent: queries.mock.calls.map(
      ([query, values]) => `${query.text ?? query} ${JSON.stringify(values ?? query.values)}`,
    ),
  };
}

async function cookieOf(username) {
  const [setCookie] = await app.services.sessions.start(await app.user(username));
  return setCookie.split(";")[0];
}

const cookies = { root: await cookieOf("root"), owner: await cookieOf("owner") };

/** A call that reaches the route's handler: one that succeeds, wherever that can be found. */
async function wayIn(route) {
  const { skip, permissions } = route.authorization;
  if (!skip) {
    const [type] = boundaryTypesOf(route.authorization);
    const holders = { instance: ["root"], user: ["owner", ...BOTS] }[type] ?? ["owner"];
    const needed = scopeWith(TARGET[type] ?? type, (bundle) =>
      bundle.permissions.some((name) => permissions.includes(name)),
    );
    const { params, token } = await discoverCall(route, type, holders, [needed]);
    return { params, options: { token: token.secret } };
  }
  // Signing out would end the cookie that the others share.
  const Cookie = route.method === "DELETE" ? await cookieOf("root") : cookies.root;
  const options =
    skip.callers === "session" || route.internal ? { headers: { Cookie, Origin: ORIGIN } } : { token: rootToken };
  const ids = Object.fromEntries(pathParamsOf(route.path).map((name) => [name, "1"]));
  return { params: { ...ids, ...route.example }, options };
}

/** The way to each parameter: those declared, and everything inside the example's. */
function fieldsOf(route, params) {
  const inside = (value, path) =>
    value && typeof value === "object"
      ? Object.entries(value).flatMap(([key, inner]) => [[...path, key], ...inside(inner, [...path, key])])
      : [];
  const declared = Object.keys(route.params?.shape ?? {}).filter((name) => !(name in params));
  return [...inside(params, []), ...declared.map((name) => [name])];
}

function withValue(params, [key, ...rest], value) {
  const inner = rest.length > 0 ? withValue(params?.[key] ?? {}, rest, value) : value;
  return Object.assign(Array.isArray(params) ? [...params] : { ...params }, { [key]: inner });
}

/** A URL carries only well-formed text. */
function sendable(route, params) {
  const inUrl = route.method === "GET" ? Object.keys(params) : pathParamsOf(route.path);
  const asText = (value) => (typeof value === "string" ? value.toWellFormed() : JSON.stringify(value));
  return { ...params, ...Object.fromEntries(inUrl.map((name) => [name, asText(params[name])])) };
}

function getsPastParser(route, params) {
  try {
    assertStorable(params);
    if (route.params) parseInput(route.params, params);
    return true;
  } catch (error) {
    if (error instanceof AppError) return false;
    throw new Error(`Parsing ${JSON.stringify(params)} was a fault`, { cause: error });
  }
}

function expectNoFault({ status, body }, input) {
  expect(status, JSON.stringify(input)?.replace(/(.)\1{20,}/g, "$1…")).toBeLessThan(500);
  expect(body?.errors?.filter((error) => error.extensions?.reason === "internal_error") ?? []).toEqual([]);
}

const encodeByte = (character) => `%${(character.charCodeAt(0) % 256).toString(16).padStart(2, "0")}`;

const SECRET = generateSecret("swpat_");
const FREE_TEXT = /name$|title|description|comment|reason|search|calls|content|message|value/;
const FROM_ELSEWHERE = [{}, { Origin: "null" }, { Origin: `${ORIGIN}.other.invalid` }];
const BY_LINK = [{ "Sec-Fetch-Site": "cross-site" }, { "Sec-Fetch-Site": "same-site" }];
const isWrite = (statement) => /\b(insert into|update \S+ (\w+ )?set|delete from)\b/i.test(statement);

describe.each(app.services.routes.map((route) => [routeName(route), route]))("%s", (_, route) => {
  const found = {};
  const reach = () => (found.way ??= wayIn(route));

  // Each route takes another stretch of the same seed.
  const place = app.services.routes.indexOf(route);

  test("no awkward parameter is a fault", async () => {
    const { params, options } = await reach();
    const fields = fieldsOf(route, params);
    if (fields.length === 0) return;
    const change = fc.tuple(fc.constantFrom(...fields), fc.oneof(fc.constantFrom(...AWKWARD_VALUES), awkwardText));
    const { seed, numRuns } = fuzzing(1);
    const runs = fc.sample(fc.noBias(fc.array(change, { minLength: 30, maxLength: 30 })), {
      seed: seed + place,
      numRuns,
    });
    for (const [first, ...changes] of runs) {
      // A call costs far more than a parse, so one call carries all the changes that the route's schema lets through.
      let many = params;
      for (const [field, value] of changes) {
        const next = sendable(route, withValue(many, field, value));
        if (getsPastParser(route, next) && !pathParamsOf(route.path).includes(field[0])) many = next;
      }
      for (const changed of [many, sendable(route, withValue(params, ...first))].filter((each) => each !== params))
        expectNoFault(await send(route, changed, options), changed);
    }
  });

  test("a secret in its text is neither sent to the database nor quoted back", async () => {
    const { params, options } = await reach();
    const free = fieldsOf(route, params).filter((field) => FREE_TEXT.test(field.at(-1)));
    if (free.length === 0) return;
    const planted = free.reduce((soFar, field) => withValue(soFar, field, SECRET), params);
    const { body, headers, sent } = await watched(() => send(route, planted, options));
    expect(JSON.stringify([body, [...headers], sent])).not.toContain(SECRET.slice(10, 40));
  });

  test("another site cannot make a signed-in browser change anything", async () => {
    const { params } = await reach();
    const from = route.method === "GET" ? BY_LINK : FROM_ELSEWHERE;
    const headers = { Cookie: cookies.root, ...from[place % from.length] };
    // Some reads first save the use that earlier calls left waiting.
    await Promise.all([app.services.decisions.flush(), app.services.uses.caughtUp()]);
    const { status, body, sent } = await watched(() => send(route, params, { headers }));
    expect(sent.filter(isWrite)).toEqual([]);
    // A verdict on a token is given before that, and a cookie is no token.
    if (route.method !== "GET" && body.allowed !== false) expect([status, body.reason]).toEqual([403, "cross_origin"]);
  });
});

test("the watch on the database sees a write, and what it holds", async () => {
  const body = { name: "watched", scopes: ["api"] };
  const headers = { Cookie: cookies.owner, Origin: ORIGIN };
  const { sent } = await watched(() => tryCall("POST /user/personal_access_tokens", { headers, body }));
  expect(sent.filter(isWrite).join()).toContain("watched");
});

const MUTATION = `mutation Make { personalAccessTokenCreate(input: { name: "a", expiresAt: "2030-07-01", rateLimitPerMinute: 5,
  granularScopes: [{ access: SELECTED_MEMBERSHIPS, permissions: ["read_job"], resourceIds: ["gid://gitlab/Group/1"] }] }) { token } }`;
const QUERY = `query Read { project(fullPath: "${TARGET.project}") { issue(iid: "1") { title } jobs(first: 2) { nodes { id } } } }`;

test("GraphQL over GET runs no mutation, however it is asked", async () => {
  const options = { headers: { Cookie: cookies.owner } };
  for (const method of ["GET", "HEAD"])
    for (const query of [
      { query: MUTATION },
      { query: `${QUERY} ${MUTATION}`, operationName: "Make", _method: "POST" },
    ]) {
      const { status, sent } = await watched(() =>
        tryCall(`${method} /api/graphql?${new URLSearchParams(query)}`, options),
      );
      expect([status, sent.filter(isWrite)]).toEqual([405, []]);
    }
});

test("no awkward value or damage in a GraphQL document is a fault", async () => {
  const options = { headers: { Cookie: cookies.owner, Origin: ORIGIN } };
  const run = (query) => tryCall("POST /api/graphql", { ...options, body: { query } });
  for (const query of [QUERY, MUTATION]) expect((await run(query)).body.errors).toBeUndefined();
  const swapped = fc
    .tuple(fc.constantFrom(QUERY, MUTATION), fc.nat(4), fc.constantFrom(...AWKWARD_VALUES))
    .map(([query, nth, value]) => {
      let seen = 0;
      return query.replace(/"[^"]*"|\d+/g, (literal) => (seen++ === nth ? JSON.stringify(value) : literal));
    });
  const documents = fc.oneof(swapped, damaged([QUERY, MUTATION], ["}", "...", "@skip(if: $a)", '"\\u0000"', '"""']));
  await fc.assert(
    fc.asyncProperty(documents, async (query) => expectNoFault(await run(query))),
    fuzzing(40),
  );
});

test("no damaged address is a fault in forward auth, which is outside the route table", async () => {
  const ask = (uri) =>
    app.call("GET /api/v1/forward-auth/git", {
      token: rootToken,
      headers: { "X-Original-Method": "GET", "X-Original-URI": uri.replace(/[^ -\xff]/g, encodeByte) },
    });
  const clone = `/${TARGET.project}.git/info/refs?service=git-upload-pack`;
  expect((await ask(clone)).status).toBe(200);
  await fc.assert(
    fc.asyncProperty(damaged([clone]), async (uri) => expectNoFault(await ask(uri), uri)),
    fuzzing(60),
  );
});

test("no damaged paste is a fault when its calls are looked up", async () => {
  const suggest = (calls) => app.call("POST /api/v1/suggest", { token: rootToken, body: { calls } });
  const pastes = ["GET /projects/4/jobs/1\nPUT /runners/1\nPOST /user/runners?group_id=acme", QUERY];
  for (const paste of pastes) expect((await suggest(paste)).body.granular_scopes).not.toEqual([]);
  const swapped = awkwardText.map((text) => pastes[0].replace(/\d|acme/g, () => text));
  await fc.assert(
    fc.asyncProperty(fc.oneof(damaged(pastes), swapped), async (calls) => expectNoFault(await suggest(calls), calls)),
    fuzzing(30),
  );
});

test("no damaged token is a fault, and none is let in", async () => {
  const ways = [
    (token) => [`GET /user?${new URLSearchParams({ private_token: token })}`, {}],
    (token) => ["POST /api/graphql", { body: { query: "{ __typename }", access_token: token } }],
    (token) => ["GET /user", { headers: { Authorization: `Basic ${Buffer.from(`a:${token}`).toString("base64")}` } }],
    (token) => ["GET /user", { headers: { Authorization: `Bearer ${token.replace(/[^ -\xff]/g, "\xff")}` } }],
  ];
  await fc.assert(
    fc.asyncProperty(damaged([rootToken]), fc.constantFrom(...ways), async (token, way) => {
      fc.pre(!token.includes(rootToken));
      expect([400, 401]).toContain((await app.call(...way(token))).status);
    }),
    fuzzing(100),
  );
});
