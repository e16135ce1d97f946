import { describe, expect, test } from "vitest";
import { operationsOf } from "@/lib/api/operations";
import { API, app, idOf, inBrowser, may, outcome, setSwitches, urlOf } from "./company";

/** One question for each kind of access that a scope can give. */
const ASKS = {
  readJobs: ["read_job", API],
  retryJobs: ["retry_job", API],
  readFile: ["read_repository_file", API],
  clone: ["download_code", API],
  push: ["push_code", API],
  pullImage: ["pull_container_image", API],
  pushImage: ["push_container_image", API],
  readPackage: ["read_package", API],
  pullProxy: ["pull_virtual_registry_image", "acme"],
  pushProxy: ["push_virtual_registry_image", "acme"],
  deleteProxy: ["delete_virtual_registry_image", "acme"],
  createRunner: ["create_runner", API],
  updateRunner: ["update_runner", API],
  chat: ["send_chat_message", "user"],
  kubernetes: ["send_kubernetes_request", API],
  rotateSelf: ["rotate_own_access_token", "user"],
  rotateOthers: ["rotate_personal_access_token", "user"],
  readUser: ["read_user", "user"],
  ping: ["read_service_ping", "instance"],
};
const allBut = (words) =>
  Object.keys(ASKS)
    .filter((ask) => !words.split(" ").includes(ask))
    .join(" ");
const same = (asks) => [asks, asks, asks];

// What each scope allows on an admin's personal token, a group token and a project token. Null: it cannot hold it.
const SCOPES = {
  api: [
    allBut(""),
    allBut("clone push rotateOthers ping"),
    allBut("clone push rotateOthers ping pullProxy pushProxy deleteProxy"),
  ],
  read_api: [
    "readJobs readFile pullImage readPackage readUser ping",
    "readJobs readFile readPackage readUser",
    "readJobs readFile readPackage readUser",
  ],
  read_repository: same("readFile clone"),
  write_repository: same("clone push"),
  read_registry: same("pullImage"),
  write_registry: ["pushImage", "", ""],
  self_rotate: same("rotateSelf"),
  read_virtual_registry: ["pullProxy", "pullProxy", null],
  write_virtual_registry: ["pullProxy pushProxy deleteProxy", "pullProxy pushProxy deleteProxy", null],
  create_runner: same("createRunner"),
  manage_runner: same("updateRunner"),
  ai_features: same("chat"),
  k8s_proxy: same("kubernetes"),
  admin_mode: ["", null, null],
  read_service_ping: ["ping", null, null],
  sudo: ["", null, null],
  read_user: ["readUser", null, null],
};

const ROUTES = {
  personal: "/user/personal_access_tokens",
  group: `${urlOf("acme")}/access_tokens`,
  project: `${urlOf(API)}/access_tokens`,
};
const create = (type, scopes) => app.call(`POST ${ROUTES[type]}`, { ...inBrowser, body: { name: "n", scopes } });

async function allowedFor(token) {
  const allowed = [];
  for (const [ask, question] of Object.entries(ASKS))
    if ((await may(token, ...question)) === "allowed") allowed.push(ask);
  return allowed.join(" ");
}

test("the table has all 17 scopes", () => {
  expect([...app.catalog.legacyScopes.keys()].sort()).toEqual(Object.keys(SCOPES).sort());
  expect(app.catalog.legacyScopes.size).toBe(17);
});

test.each(
  Object.entries(SCOPES).flatMap(([scope, row]) => Object.keys(ROUTES).map((type, i) => [scope, type, row[i]])),
)("%s on a %s token allows: %s", async (scope, type, expected) => {
  const { status, body } = await create(type, [scope]);
  if (expected === null)
    expect([status, body.message]).toEqual([422, `scopes has ${scope}, which a ${type} token cannot hold`]);
  else expect(await allowedFor(body.token)).toBe(expected);
});

test.each(["group", "project"])("a %s token pushes images with read_registry beside write_registry", async (type) => {
  const { body } = await create(type, ["write_registry", "read_registry"]);
  expect(await allowedFor(body.token)).toBe("pullImage pushImage");
});

test("read_service_ping gives nothing to someone who is no admin, and an unknown scope is refused", async () => {
  expect(await may(await app.token("dev", "read_service_ping"), ...ASKS.ping)).toBe("role_too_low");
  expect(outcome(await create("personal", ["read_api", "granular"]))).toBe("422 unprocessable");
});

describe("on the built-in API", () => {
  const operations = operationsOf(app.services.routes).filter(({ route }) => !route.authorization.eachRow);

  /** The operations that get past the decision. With no parameters, many then fail for another reason. */
  async function passedBy(scope, among = operations) {
    const token = await app.token("root", scope);
    const passed = [];
    for (const { name, route } of among) {
      const place = { projects: idOf(API), groups: idOf("acme") }[route.path.split("/")[1]] ?? 1;
      const path = route.path.replace(":id", place).replace(/:\w+/g, "1");
      const { boundaryParam } = route.authorization;
      const query = boundaryParam ? `?${boundaryParam}=${idOf("acme")}` : "";
      const { status, body } = await app.call(`${route.method} ${route.base}${path}${query}`, { token });
      if (status !== 403 || body.error !== "insufficient_scope") passed.push(name.replace("/api/v4", ""));
    }
    return passed;
  }

  test.each([
    ["write_repository", []],
    ["read_user", ["GET /user", "GET /users", "GET /users/:id"]],
    [
      "read_repository",
      ["GET /projects/:id/repository/files/:file_path", "GET /projects/:id/repository/files/:file_path/raw"],
    ],
  ])("%s passes only %j", async (scope, expected) => {
    expect((await passedBy(scope)).sort()).toEqual(expected);
  });

  test("read_api passes every read, and no write", async () => {
    const reads = operations.filter(({ name }) => name.startsWith("GET ") || name === "POST /api/v4/admin/token");
    expect(await passedBy("read_api")).toEqual(reads.map(({ name }) => name.replace("/api/v4", "")));
  });

  test("write_repository lists only public projects, and is told what would work", async () => {
    const token = await app.token("dev", "write_repository");
    const { body } = await app.call("GET /projects", { token });
    expect(body.map((project) => project.path_with_namespace)).toEqual(["vault/docs"]);
    expect((await app.call("GET /user", { token })).body.scope).toBe("api read_api read_user");
  });

  test("create_runner creates a runner that only manage_runner can change", async () => {
    const [creator, manager] = [await app.token("owner", "create_runner"), await app.token("owner", "manage_runner")];
    const body = { project_id: idOf(API) };
    const runner = `/runners/${(await app.call("POST /user/runners", { token: creator, body })).body.id}`;
    expect(outcome(await app.call("POST /user/runners", { token: manager, body }))).toBe("403 missing_permission");
    expect(outcome(await app.call(`DELETE ${runner}`, { token: creator }))).toBe("403 missing_permission");
    expect(outcome(await app.call(`DELETE ${runner}`, { token: manager }))).toBe(204);
  });
});

describe("a feature that is off", () => {
  test.each([
    ["container_registry", ["read_registry", "write_registry"], "pullImage pushImage"],
    ["dependency_proxy", ["read_virtual_registry", "write_virtual_registry"], "pullProxy pushProxy deleteProxy"],
    ["ai", ["ai_features"], "chat"],
    ["package_registry", [], "readPackage"],
  ])("%s: %j are not offered, and no token can %s", async (feature, scopes, closed) => {
    const token = await app.token("root", "api");
    await setSwitches({ features: { [feature]: false } });
    expect(await allowedFor(token)).toBe(allBut(closed));
    expect(await may(token, ...ASKS[closed.split(" ")[0]])).toBe("feature_disabled");
    for (const scope of scopes) expect((await create("personal", [scope])).body.message).toContain("is switched off");
    await setSwitches({ features: { [feature]: true } });
    expect(await allowedFor(token)).toBe(allBut(""));
  });
});

test.each([
  ["personal", "feature_disabled"],
  ["project", "feature_disabled"],
  ["group", "allowed"],
])("with external authorization, the registries for a %s token: %s", async (type, expected) => {
  const { token } = (await create(type, ["api"])).body;
  await setSwitches({ external_authorization: true });
  for (const ask of ["pullImage", "pushImage", "readPackage"]) expect(await may(token, ...ASKS[ask])).toBe(expected);
  expect(await may(token, ...ASKS.readJobs)).toBe("allowed");
});
