import { afterAll, describe, expect, test } from "vitest";
import { operationsOf } from "@/lib/api/operations";
import { routeName } from "@/lib/api/route";
import { commandLineActor } from "@/lib/governance/audit";
import { revokeToken } from "@/lib/tokens/revoke";
import { boundaryParams, discoverCall, idParamsOf, send } from "./discover";
import { app, BOTS, FAR, rootToken, SIBLING, scopeWith, TARGET, tokenFor } from "./world";

afterAll(() => app.close());

const EVERYWHERE = ["all_memberships", "personal_projects", "user", "instance"];
/** Every scope that does not cover the target. For a group that includes a project inside it. */
const ELSEWHERE = {
  project: [SIBLING.project, SIBLING.group, "personal_projects", "user", "instance"],
  group: [SIBLING.group, TARGET.project, "personal_projects", "user", "instance"],
  user: ["all_memberships", "personal_projects", "instance"],
  instance: ["all_memberships", "personal_projects", "user"],
};
const everything = (scopes) => scopes.map((where) => scopeWith(where, () => true));
const holding = (permissions) => (bundle) => bundle.permissions.some((name) => permissions.includes(name));
const verdict = ({ status, body }) => ({ status, reason: body.reason });

/** Who falls short, and how they are refused. The user boundary needs no role. */
function tooLow(type, permissions) {
  const byRole = { status: 403, reason: "role_too_low" };
  if (type === "user") return [];
  if (type === "instance")
    return permissions.every((name) => app.catalog.everyone.has(name)) ? [] : [["owner", byRole]];
  const roles = [...app.catalog.roles.values()].filter((role) =>
    permissions.some((name) => !role.permissions[type].has(name)),
  );
  return [["outsider", { status: 404, reason: "not_found" }], ...roles.map((role) => [role.name, byRole])];
}

const cases = operationsOf(app.services.routes).flatMap(({ name, route, permissions, boundaryTypes }) =>
  boundaryTypes.map((type) => [`${name} on the ${type}`, route, permissions, type]),
);

describe.each(cases)("%s", (_, route, permissions, type) => {
  const holders = { instance: ["root"], user: ["owner", ...BOTS] }[type] ?? ["owner"];
  const exact = [scopeWith(TARGET[type] ?? type, holding(permissions))];
  const discovery = {};
  const allowedCall = async () => {
    discovery.result ??= discoverCall(route, type, holders, exact);
    return discovery.result;
  };
  const held = async (scopes, fields) => tokenFor((await allowedCall()).holder, scopes, fields);
  const callWith = async (token, options) =>
    send(route, (await allowedCall()).params, { token: (await token)?.secret, ...options });

  /** A list of places has no single boundary to refuse: it leaves the target's rows out instead. */
  async function expectRefused(reply, expected) {
    if (!route.authorization.eachRow) return expect(verdict(reply)).toEqual(expected);
    const targetRows = (await allowedCall()).reply.body;
    expect(targetRows).not.toEqual([]);
    expect(reply.status).toBe(200);
    expect(reply.body.filter((row) => targetRows.some(({ id }) => id === row.id))).toEqual([]);
  }

  test("exactly its permission passes, and the reply has the declared status and shape", async () => {
    const { reply } = await allowedCall();
    expect(reply.status).toBe(route.status);
    expect(route.status === 204 ? "" : route.returns.parse(reply.body)).toEqual(reply.body);
  });

  test.each(permissions)("every permission together, except %s, does not", async (permission) => {
    const scopes = EVERYWHERE.map((where) => scopeWith(where, (bundle) => !holding([permission])(bundle)));
    const reply = await callWith(held(scopes));
    await expectRefused(reply, { status: 403, reason: "missing_permission" });
    const [needed] = scopeWith(TARGET[type] ?? type, holding([permission])).permissions;
    expect(reply.headers.get("x-accepted-permissions")).toBe(needed);
  });

  test("every permission on a sibling, and on each other boundary, does not", async () => {
    const reply = await callWith(held(everything(ELSEWHERE[type])));
    await expectRefused(reply, { status: 403, reason: "outside_boundary" });
  });

  test.each(tooLow(type, permissions))("every permission, in the hands of the %s, does not", async (name, expected) => {
    await expectRefused(await callWith(tokenFor(name, everything(EVERYWHERE))), expected);
  });

  test("no token does not", async () => {
    await expectRefused(await callWith(undefined), { status: 401, reason: "unknown_token" });
  });

  test("an expired token does not", async () => {
    const token = await held(exact);
    const reply = await callWith(token, { now: new Date(token.expiresOn) });
    expect(verdict(reply)).toEqual({ status: 401, reason: "expired" });
  });

  test("a revoked token does not", async () => {
    const token = await held(exact, { name: "revoked" });
    await revokeToken(app.db, token.id, commandLineActor(app.clock.now));
    expect(verdict(await callWith(token))).toEqual({ status: 401, reason: "revoked" });
  });

  if (route.method !== "GET" && permissions.every((name) => name.startsWith("read_"))) {
    test("it needs only to read, and changes nothing", async () => {
      const { status, tables } = await callWith(held(exact), { watchTables: true });
      expect([status, tables.after]).toEqual([route.status, tables.before]);
    });
  }

  if (Object.keys(boundaryParams(route, type)).length > 0 && idParamsOf(route, type).length > 0) {
    test("its ids name nothing under another place, even for an admin", async () => {
      const params = { ...(await allowedCall()).params, ...boundaryParams(route, type, FAR) };
      expect(verdict(await send(route, params, { token: rootToken }))).toEqual({ status: 404, reason: "not_found" });
    });
  }
});

describe("routes that skip permissions", () => {
  const skipping = app.services.routes.filter((route) => route.authorization.skip);
  const isPageData = (route) => route.internal && routeName(route).includes(" /api/v1/pages/");
  const onlyFor = (callers) =>
    skipping.filter((route) => route.authorization.skip.callers === callers).map((route) => [routeName(route), route]);
  const refusedWith = async (route, options) => verdict(await send(route, { id: "1" }, options));

  test("are these, and the pages' own data", () => {
    const listed = skipping.filter((route) => !isPageData(route));
    expect(listed.map((route) => `${routeName(route)} for ${route.authorization.skip.callers}`).sort()).toEqual([
      "DELETE /api/v1/session for session",
      "DELETE /api/v4/personal_access_tokens/self for token",
      "GET /api/graphql for anyone",
      "GET /api/v1/catalog for anyone",
      "GET /api/v1/check/boundaries for anyone",
      "GET /api/v1/invitation for anyone",
      "GET /api/v1/openapi.json for anyone",
      "GET /api/v1/session for session",
      "GET /api/v1/setup for anyone",
      "GET /api/v1/sso/callback for anyone",
      "GET /api/v1/sso/start for anyone",
      "GET /api/v4/groups/:id/access_tokens/self for token",
      "GET /api/v4/personal_access_tokens/self for token",
      "GET /api/v4/personal_access_tokens/self/associations for token",
      "GET /api/v4/projects/:id/access_tokens/self for token",
      "POST /api/graphql for anyone",
      "POST /api/v1/account/password for session",
      "POST /api/v1/admin/users/:id/password_link for session",
      "POST /api/v1/check for token",
      "POST /api/v1/check/needs for token",
      "POST /api/v1/invitation for anyone",
      "POST /api/v1/revoke for anyone",
      "POST /api/v1/session for anyone",
      "POST /api/v1/setup for anyone",
    ]);
    expect(skipping.filter((route) => isPageData(route) && route.authorization.skip.callers !== "session")).toEqual([]);
  });

  test.each(onlyFor("session"))("%s refuses an admin's token and an anonymous caller", async (_, route) => {
    expect(await refusedWith(route, { token: rootToken })).toEqual({ status: 401, reason: "unknown_token" });
    expect(await refusedWith(route, {})).toEqual({ status: 401, reason: "unknown_token" });
  });

  test.each(onlyFor("token"))("%s takes any live token, and nothing less", async (_, route) => {
    const narrow = [{ access: "user", permissions: ["read_user"] }];
    const { token, params, reply } = await discoverCall(route, "user", ["guest", ...BOTS], narrow);
    expect(reply.status).toBe(route.status);
    expect(route.status === 204 ? "" : route.returns.parse(reply.body)).toEqual(reply.body);
    expect(await refusedWith(route, {})).toEqual({ status: 401, reason: "unknown_token" });
    const late = await send(route, params, { token: token.secret, now: new Date(token.expiresOn) });
    // A route whose reply is a verdict on the token gives the same refusal as that verdict.
    const givesVerdict = reply.body.allowed !== undefined;
    expect({ ...verdict(late), allowed: late.body.allowed }).toEqual(
      givesVerdict ? { status: 200, reason: "expired", allowed: false } : { status: 401, reason: "expired" },
    );
  });
});
