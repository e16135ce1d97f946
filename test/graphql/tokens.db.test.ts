import { expect, test } from "vitest";
import { sharedApp } from "@/test/support/team";

// With the sample API off.
const app = sharedApp();

const ask = async (token, query, variables) =>
  (await app.call("POST /api/graphql", { token, body: { query, variables } })).body;
const self = (token) => app.call("GET /personal_access_tokens/self", { token });
const gid = (model, id) => `gid://gitlab/${model}/${id}`;
const onUser = (...actions) => ({
  access: "user",
  permissions: actions.map((action) => `${action}_personal_access_token`),
});

async function mutate(action, token, input) {
  const name = `personalAccessToken${action}`;
  const query = `mutation($input: P${name.slice(1)}Input!) { ${name}(input: $input) { errors ${action === "Revoke" ? "" : "token"} } }`;
  const { data, errors } = await ask(token, query, { input });
  return data[name] ?? { denied: errors[0].extensions.reason, message: errors[0].message };
}

async function scopeOn(path, ...permissions) {
  const { type, id } = await app.place(path);
  return {
    access: "SELECTED_MEMBERSHIPS",
    permissions,
    resourceIds: [gid(type === "group" ? "Group" : "Project", id)],
  };
}

test("creates a token with exactly what was asked, and lists it", async () => {
  const parent = await app.token("dev", "api");
  const granularScopes = [
    await scopeOn("acme/api", "read_job"),
    await scopeOn("acme", "read_label"),
    { access: "USER", permissions: ["read_user"] },
  ];
  const limits = { allowedIps: ["203.0.113.0/24"], rateLimitPerMinute: 50 };
  const { token, errors } = await mutate("Create", parent, {
    name: "made",
    expiresAt: "2030-07-01",
    granularScopes,
    ...limits,
  });
  expect(errors).toEqual([]);
  expect((await self(token)).body).toMatchObject({
    expires_at: "2030-07-01",
    allowed_ips: limits.allowedIps,
    rate_limit_per_minute: 50,
  });
  expect((await app.call("GET /probe/acme%2Fapi/jobs", { token })).status).toBe(200);
  expect((await app.call("GET /probe/acme%2Fweb/jobs", { token })).status).toBe(403);

  const listing =
    'personalAccessTokens(search: "made") { nodes { name expiresAt granularScopes { access permissions resourceId } } }';
  const { data } = await ask(parent, `{ ${listing} currentUser { ${listing} } }`);
  const scopes = granularScopes.map(({ resourceIds, ...scope }) => ({
    ...scope,
    resourceId: resourceIds?.[0] ?? null,
  }));
  expect(data.personalAccessTokens.nodes).toEqual([{ name: "made", expiresAt: "2030-07-01", granularScopes: scopes }]);
  expect(data.currentUser).toEqual({ personalAccessTokens: data.personalAccessTokens });
  expect((await ask(await app.token("root", "api"), `{ ${listing} }`)).data.personalAccessTokens.nodes).toEqual([]);
});

test("drops nothing silently", async () => {
  const token = await app.token("dev", "api");
  const scope = await scopeOn("acme/api", "read_job");
  const create = (changes, more) =>
    mutate("Create", token, { name: "n", granularScopes: [{ ...scope, ...changes }], ...more });
  const refused = (why) => ({ token: null, errors: [expect.stringContaining(why)] });
  expect(await create({ resourceIds: [...scope.resourceIds, gid("Issue", 1)] })).toEqual(
    refused("resourceIds[1] is not"),
  );
  expect(await create({ permissions: ["read_minds"] })).toEqual(refused("read_minds"));
  expect(await create({ access: "ALL_MEMBERSHIPS" })).toEqual(refused("granular_scopes[0]"));
  expect(await create({}, { expiresAt: "2030-01-01" })).toEqual(refused("expires_at must be after"));
  expect(await create({}, { granularScopes: [] })).toEqual(refused("granular_scopes is empty"));
  expect(await create(await scopeOn("vault/keys", "read_job"))).toMatchObject({ denied: "not_found" });
});

test("a token gains nothing by creating or rotating another", async () => {
  const token = await app.token("dev", [onUser("create", "rotate")]);
  const escalation = { denied: "escalation", message: expect.stringMatching(/^Insufficient permissions: /) };
  expect(await mutate("Create", token, { name: "n", granularScopes: [await scopeOn("acme", "read_job")] })).toEqual(
    escalation,
  );
  const wide = await app.issue("dev", "api");
  expect(await mutate("Rotate", token, { id: gid("PersonalAccessToken", wide.id) })).toEqual(escalation);
  expect((await self(wide.secret)).status).toBe(200);
});

test("rotation keeps the old date unless it is given one, and revocation ends the successor", async () => {
  const manager = await app.token("dev", "api");
  const idOf = async (token) => gid("PersonalAccessToken", (await self(token)).body.id);
  const old = await app.token("dev", "read_api", { expires_at: "2030-09-09" });
  const { token: second } = await mutate("Rotate", manager, { id: await idOf(old) });
  expect([(await self(old)).status, (await self(second)).body.expires_at]).toEqual([401, "2030-09-09"]);
  const { token: third } = await mutate("Rotate", manager, { id: await idOf(second), expiresAt: "2030-08-08" });
  expect((await self(third)).body.expires_at).toBe("2030-08-08");
  const id = await idOf(third);
  expect(await mutate("Revoke", manager, { id })).toEqual({ errors: [] });
  expect((await self(third)).body.reason).toBe("revoked");
  expect(await mutate("Rotate", manager, { id })).toEqual({ token: null, errors: ["Token already revoked"] });
});

test.each(["Rotate", "Revoke"])(
  "%s reaches another person's token only for an admin with an instance scope",
  async (action) => {
    const theirs = await app.issue("eve", "read_api");
    const id = gid("PersonalAccessToken", theirs.id);
    const dev = await app.token("dev", "api");
    const refusal = await mutate(action, dev, { id });
    expect(refusal.denied).toBe("not_owner");
    for (const absent of [gid("PersonalAccessToken", 999_999), "x"])
      expect(await mutate(action, dev, { id: absent })).toEqual(refusal);
    expect((await mutate(action, await app.token("root", [onUser("rotate", "revoke")]), { id })).denied).toBe(
      "outside_boundary",
    );
    expect((await self(theirs.secret)).status).toBe(200);
    expect((await mutate(action, await app.token("root", "api"), { id })).errors).toEqual([]);
    expect((await self(theirs.secret)).status).toBe(401);
  },
);

test("accessTokenPermissions is the public catalog", async () => {
  const fields = "name description action resource resourceName resourceDescription category categoryName boundaries";
  const { data } = await ask(undefined, `{ accessTokenPermissions { ${fields} } }`);
  const { categories } = (await app.call("GET /api/v1/catalog")).body;
  const names = categories.flatMap(({ resources }) =>
    resources.flatMap(({ permissions }) => permissions.map(({ name }) => name)),
  );
  expect(data.accessTokenPermissions.map(({ name }) => name)).toEqual(names);
  expect(data.accessTokenPermissions.find(({ name }) => name === "run_job")).toMatchObject({
    action: "run",
    resource: "job",
    resourceName: "Job",
    boundaries: ["PROJECT"],
  });
});

test("the rest of the schema is gone, and with it every sample permission", async () => {
  expect((await ask(undefined, "{ metadata { version } }")).errors[0].extensions.reason).toBe("invalid_query");
  const permissions = app.services.graphqlOperations.flatMap((operation) => operation.permissions);
  expect(permissions.filter((name) => !name.endsWith("_personal_access_token"))).toEqual([]);
});
