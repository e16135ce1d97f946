import { afterAll, expect, test } from "vitest";
import { z } from "zod";
import { route } from "@/lib/api/route";
import { startApp } from "@/test/support/app";

const permissions = ["read_runner"];
const RECORDS = { 1: { type: "project", id: "acme/api" }, 2: { type: "group", id: "acme" }, 3: { type: "instance" } };
const fromRecord = async ({ params }) => RECORDS[params.record] ?? null;

const DECLARATIONS = {
  "/project/:id": { permissions, boundaryType: "project" },
  "/both/:id": { permissions: ["read_runner", "read_job"], boundaryType: "project" },
  "/group": { permissions, boundaryType: "group" },
  "/user": { permissions: ["read_user"], boundaryType: "user" },
  "/instance": { permissions, boundaryType: "instance" },
  "/param": { permissions, boundaryType: "project", boundaryParam: "project_id" },
  "/record/:record": { permissions, boundaryType: ["project", "group"], boundary: fromRecord },
  "/several": {
    permissions,
    boundaries: [
      { boundaryType: "instance" },
      { boundaryType: "group", boundaryParam: "group_id" },
      { boundaryType: "project", boundaryParam: "project_id" },
    ],
  },
  "/anyone": { skip: { callers: "anyone", because: "A test." } },
  "/token": { skip: { callers: "token", because: "A test." } },
  "/session": { skip: { callers: "session", because: "A test." } },
  "/undeclared": undefined,
  "/empty": { permissions: [], boundaryType: "user" },
};

const extraRoutes = [
  ...Object.entries(DECLARATIONS).map(([path, authorization]) =>
    route({
      method: "GET",
      path: `/test${path}`,
      summary: "Show the boundary",
      authorization,
      handle: (context) => ({
        on: authorization.skip ? "nothing" : (context.boundary.fullPath ?? context.boundary.type),
      }),
    }),
  ),
  route({
    method: "GET",
    path: "/test/validated/:id",
    summary: "Need a parameter, and then a further permission",
    authorization: { permissions, boundaryType: "project" },
    params: z.object({ name: z.string() }),
    handle: ({ require }) => require(["read_job"]),
  }),
];

const app = await startApp({ extraRoutes });
afterAll(() => app.close());
await app.import({
  users: [{ username: "root", email: "root@example.com", password: "a-long-passphrase", admin: true }],
  groups: [{ path: "acme" }],
  projects: [{ path: "acme/api" }, { path: "acme/web" }],
});

const on = (at, ...names) => app.token("root", [{ at, permissions: names }]);
const CALLERS = {
  project: { token: await on("acme/api", "read_runner") },
  "project, with jobs": { token: await on("acme/api", "read_runner", "read_job") },
  "two scopes": {
    token: await app.token("root", [
      { at: "acme/api", permissions: ["read_job"] },
      { at: "acme", permissions },
    ]),
  },
  group: { token: await on("acme", "read_runner") },
  user: { token: await app.token("root", [{ access: "user", permissions: ["read_user"] }]) },
  instance: { token: await app.token("root", [{ access: "instance", permissions: ["read_runner", "read_user"] }]) },
  api: { token: await app.token("root", "api") },
  forged: { token: "swpat_forged" },
  session: { headers: await app.signIn("root", "a-long-passphrase") },
  anonymous: {},
};

test.each([
  ["/project/acme%2Fapi", "project", "on acme/api"],
  ["/project/ACME%2FAPI", "group", "on acme/api"],
  ["/project/acme%2Fweb", "project", "outside_boundary"],
  ["/project/acme%2Fweb?id=acme/api", "project", "outside_boundary"],
  ["/project/acme", "api", "not_found"],

  ["/both/acme%2Fapi", "project", "missing_permission"],
  ["/both/acme%2Fapi", "project, with jobs", "on acme/api"],
  ["/both/acme%2Fapi", "two scopes", "on acme/api"],
  ["/both/acme%2Fweb", "two scopes", "missing_permission"],

  ["/group?id=acme", "group", "on acme"],
  ["/group?group_id=acme", "group", "on acme"],
  ["/group?id=acme", "project", "outside_boundary"],
  ["/group", "api", "not_found"],

  ["/user", "user", "on user"],
  ["/user", "instance", "outside_boundary"],
  ["/instance", "instance", "on instance"],
  ["/instance", "group", "outside_boundary"],

  ["/param?project_id=acme/api", "project", "on acme/api"],
  ["/param?project_id=acme/web&id=acme/api", "project", "outside_boundary"],
  ["/param?id=acme/api", "project", "not_found"],
  ["/param?project_id[]=acme/api", "project", "not_found"],

  ["/record/1", "project", "on acme/api"],
  ["/record/2", "project", "outside_boundary"],
  ["/record/2", "group", "on acme"],
  ["/record/3", "api", "not_found"],
  ["/record/4", "api", "not_found"],

  ["/several?group_id=acme&project_id=acme/api", "api", "on acme/api"],
  ["/several?group_id=acme", "api", "on acme"],
  ["/several", "api", "on instance"],
  ["/several?group_id=acme", "instance", "outside_boundary"],
  ["/several?group_id=acme&project_id=absent", "api", "not_found"],

  ["/anyone", "anonymous", "on nothing"],
  ["/anyone", "project", "on nothing"],
  ["/anyone", "forged", "malformed_token"],
  ["/token", "project", "on nothing"],
  ["/token", "session", "unknown_token"],
  ["/session", "session", "on nothing"],
  ["/session", "api", "unknown_token"],

  ["/undeclared", "api", "undeclared_operation"],
  ["/empty", "api", "undeclared_operation"],

  ["/validated/acme%2Fweb", "project", "outside_boundary"],
  ["/validated/acme%2Fapi", "project", "bad_parameter"],
  ["/validated/acme%2Fapi?name=x", "project", "missing_permission"],
])("%s as %s: %s", async (path, caller, expected) => {
  const { status, body } = await app.call(`GET /test${path}`, CALLERS[caller]);
  expect(status === 200 ? `on ${body.on}` : body.reason).toBe(expected);
});
