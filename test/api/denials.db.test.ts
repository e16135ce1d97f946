import { expect, onTestFinished, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { generateSecret } from "@/lib/tokens/secret";
import { probe, sharedApp } from "@/test/support/team";

const permissions = ["read_label"];
const app = sharedApp({
  extraRoutes: [
    probe("GET", "/undeclared", undefined),
    probe("POST", "/groups/:group_id/labels", { permissions, boundaryType: "group" }),
    probe("POST", "/first", {
      permissions,
      boundaries: [
        { boundaryType: "user" },
        { boundaryType: "group", boundaryParam: "group_id" },
        { boundaryType: "project", boundaryParam: "project_id" },
      ],
    }),
  ],
});
const JOBS = "/probe/acme%2Fapi/jobs";
const reader = (fields) => app.token("dev", [{ at: "acme/api", permissions: ["read_job"] }], fields);

test("a lacking permission is named in GitLab's words, in `missing` and in a header", async () => {
  const { status, body, headers } = await app.call(`POST ${JOBS}`, { token: await reader() });
  expect([status, headers.get("x-accepted-permissions")]).toEqual([403, "run_job, update_job"]);
  expect(body).toMatchObject({
    error: "insufficient_granular_scope",
    error_description:
      "Access denied: This operation requires a fine-grained personal access token with the following project permissions: [Job: Run, Job: Update].",
    reason: "missing_permission",
    missing: ["run_job", "update_job"],
  });
});

test("another project is outside the boundary", async () => {
  expect(await app.call("GET /probe/acme%2Fweb/jobs", { token: await reader() })).toMatchObject({
    status: 403,
    body: { error: "insufficient_granular_scope", reason: "outside_boundary", missing: ["read_job"] },
  });
});

test("a legacy token is told which scopes would work", async () => {
  const token = await app.token("dev", "api");
  const scope = (name, fields) => [name, { ...app.catalog.legacyScopes.get("api"), name, ...fields }];
  const legacyScopes = new Map([
    scope("api", { permissions: new Set() }),
    scope("read_api", { permissions: new Set(["read_job"]) }),
    scope("for_bots", { tokenTypes: ["group", "project"] }),
    scope("full", { permissions: "all" }),
  ]);
  const api = createApi({ ...app.services, catalog: { ...app.catalog, legacyScopes } });
  const { status, body, headers } = await app.call(`GET ${JOBS}`, { token, api });
  expect([status, body.error, body.scope]).toEqual([403, "insufficient_scope", "read_api full"]);
  expect(headers.get("www-authenticate")).toBe('Bearer error="insufficient_scope", scope="read_api full"');
});

test.each([
  [undefined, "unknown_token"],
  [generateSecret("swpat_"), "unknown_token"],
  ["swpat_cut-off", "malformed_token"],
])("the secret %#: 401 %s", async (token, reason) => {
  const { status, body } = await app.call(`GET ${JOBS}`, { token });
  expect([status, body]).toEqual([401, { message: "401 Unauthorized", reason }]);
});

test("a token dies at 00:00 UTC on its date", async () => {
  const token = await reader({ expires_at: "2030-06-16" });
  const { now } = app.clock;
  onTestFinished(() => Object.assign(app.clock, { now }));
  app.clock.now = new Date("2030-06-15T23:59:59.999Z");
  expect((await app.call(`GET ${JOBS}`, { token })).status).toBe(200);
  app.clock.now = new Date("2030-06-16T00:00:00Z");
  expect(await app.call(`GET ${JOBS}`, { token })).toMatchObject({
    status: 401,
    body: { error: "invalid_token", error_description: expect.stringContaining("expired"), reason: "expired" },
  });
});

test.each(["vault%2Fkeys", "vault%2Fnothing", "99999", "99999999999999999999", "0", "acme", "acme%2Fweb%2F..%2Fapi"])(
  "the project %s is hidden or absent, and the reply does not say which",
  async (id) => {
    const { status, body } = await app.call(`GET /probe/${id}/jobs`, { token: await app.token("dev", "api") });
    expect([status, body]).toEqual([404, { message: "404 Not Found", reason: "not_found" }]);
  },
);

test.each([
  ["GET /api/v1/personal_access_tokens", "This route is below /api/v4."],
  ["GET /api/v4/notices", "This route is below /api/v1."],
  ["GET /api/v1/suggest", "This path takes POST, but not GET."],
  ["GET /projects/vault/keys/access_tokens", "write each slash in that as %2F."],
  ["POST /api/v1/pages/calls/vocabulary", "No operation has this path."],
])("%s is no route, and the reply says why", async (request, why) => {
  expect(await app.call(request)).toMatchObject({
    status: 404,
    body: { message: "404 Not Found", reason: "not_found", hint: expect.stringContaining(why) },
  });
});

test.each([
  ["GET /personal_access_tokens?state=dead", undefined, "state must be one of active, inactive."],
  ["GET /personal_access_tokens?user_id=me", undefined, "user_id must be a number."],
  ["POST /user/personal_access_tokens", { name: "a", expires_at: "07/01/2030" }, "YYYY-MM-DD"],
  ["POST /user/personal_access_tokens", { name: "a", scopes: ["read_api"] }, "Use granular_scopes"],
  ["POST /api/v1/check", { permissions: ["run_job"], boundary: { type: "project", id: 1 } }, "play_job, retry_job"],
])("%s with a bad parameter says what would do", async (request, body, hint) => {
  const reply = await app.call(request, { token: await app.token("dev", "api"), body });
  expect([reply.status, JSON.stringify(reply.body)]).toEqual([400, expect.stringContaining(hint)]);
});

test("a change of role or a block holds from the next request", async () => {
  const token = await app.token("eve", "api");
  const after = async (directory) => {
    await app.import(directory);
    const { status, body } = await app.call(`GET ${JOBS}`, { token });
    return [status, body.reason, body.message ?? body.error];
  };
  const role = (eve) => ({ projects: [{ path: "acme/api", members: { eve } }] });
  expect(await after(role("reporter"))).toEqual([200, undefined, undefined]);
  expect(await after(role("guest"))).toEqual([403, "role_too_low", "403 Forbidden"]);
  expect(await after(role("none"))).toEqual([404, "not_found", "404 Not Found"]);
  expect(await after({ users: [{ username: "eve", blocked: true }] })).toEqual([401, "owner_blocked", "invalid_token"]);
});

test("a route that declares nothing refuses even an admin", async () => {
  expect(await app.call("GET /probe/undeclared", { token: await app.token("root", "api") })).toMatchObject({
    status: 403,
    body: { reason: "undeclared_operation" },
  });
});

test.each([
  ["/probe/acme%2Fweb/jobs?id=acme%2Fapi", undefined, "acme/web"],
  ["/probe/ACME%2Fweb/jobs", { id: "acme/api" }, "acme/web"],
  ["/probe/groups/vault/labels?id=acme", undefined, "not_found"],
  ["/probe/groups/vault/labels", { id: "acme" }, "not_found"],
  ["/probe/groups/acme/labels", { id: "vault" }, "acme"],
  ["/probe/first", { project_id: "acme/api", group_id: "acme" }, "acme/api"],
  ["/probe/first", { group_id: "acme" }, "acme"],
  ["/probe/first", {}, "user"],
  ["/probe/first", { project_id: 99999, group_id: "acme" }, "not_found"],
  ["/probe/first", { group_id: "vault" }, "not_found"],
  ["/probe/first", { group_id: ["acme"] }, "not_found"],
])("the boundary of %s with %j is %s", async (path, body, outcome) => {
  const reply = await app.call(`POST ${path}`, { token: await app.token("dev", "api"), body });
  expect(reply.body.at ?? reply.body.reason).toBe(outcome);
});
