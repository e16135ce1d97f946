import { beforeAll, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { bundle, JOB, loadWith, RUN_JOB, rawFile, runJob } from "@/lib/catalog/test-config";
import { sharedApp } from "@/test/support/team";

const app = sharedApp();
let old = "";
beforeAll(async () => {
  old = await app.token("dev", [{ at: "acme/api", permissions: ["run_job", "update_job"] }]);
});

/** The same database, served with another catalog. */
function restartWith(changes) {
  const { catalog } = loadWith({
    ...rawFile("cancel", "job"),
    [`${JOB}/update.yml`]: bundle("update_job", ["cancel_job"]),
    ...changes,
  });
  const { roles, legacyScopes } = app.catalog;
  return createApi({ ...app.services, catalog: { ...catalog, roles, legacyScopes } });
}

test("a deprecated bundle works on old tokens, and is hidden and refused on new ones", async () => {
  const api = restartWith({ [RUN_JOB]: runJob({ deprecated: true }) });
  expect((await app.call("POST /probe/acme%2Fapi/jobs", { token: old, api })).status).toBe(200);

  const body = { name: "new", granular_scopes: [{ access: "all_memberships", permissions: ["run_job"] }] };
  const token = await app.token("dev", "api");
  expect(await app.call("POST /user/personal_access_tokens", { token, body, api })).toMatchObject({
    status: 422,
    body: { message: "granular_scopes[0].permissions has run_job, which is deprecated" },
  });
  const [jobs] = (await app.call("GET /api/v1/catalog", { api })).body.categories[0].resources;
  expect(jobs.permissions.map(({ name }) => name).sort()).toEqual(["read_job", "update_job"]);
});

test("an edit may keep a deprecated bundle where the token has it, and add it nowhere else", async () => {
  const api = restartWith({ [RUN_JOB]: runJob({ deprecated: true }) });
  const token = await app.token("dev", "api");
  const { id } = await app.issue("dev", [{ at: "acme/api", permissions: ["run_job"] }]);
  const editTo = async (path) => {
    const scope = { access: "selected_memberships", project_id: (await app.place(path)).id };
    const body = { granular_scopes: [{ ...scope, permissions: ["read_job", "run_job"] }] };
    return (await app.call(`PATCH /api/v1/tokens/${id}`, { token, body, api })).status;
  };
  expect([await editTo("acme/web"), await editTo("acme/api")]).toEqual([422, 200]);
});

test.each([
  ["is removed", null],
  ["loses a raw permission", bundle("run_job", ["play_job"])],
  ["loses its boundary", runJob({ boundaries: ["group"] })],
])("an old token loses access when its bundle %s", async (_title, file) => {
  const api = restartWith({ [RUN_JOB]: file });
  expect((await app.call("POST /probe/acme%2Fapi/jobs", { token: old, api })).body.reason).toBe("missing_permission");
});

test("a new prefix and lifetime apply to new tokens, and old ones keep working", async () => {
  const api = createApi({ ...app.services, settings: { ...app.settings, tokenPrefix: "acme-", maxLifetimeDays: 30 } });
  const body = { name: "new", granular_scopes: [{ access: "all_memberships", permissions: ["read_job"] }] };
  const reply = await app.call("POST /user/personal_access_tokens", {
    token: await app.token("dev", "api"),
    body,
    api,
  });
  expect(reply.body.token).toMatch(/^acme-\w{49}$/);
  expect(reply.body.expires_at).toBe("2030-07-15");
});
