import { expect, test } from "vitest";
import { dump } from "@/test/support/team";
import { API, app, edit, eventsOf, idOf, inBrowser, may, on, outcome, TOKENS, WEB, works } from "./company";

const readJobs = [on(API, "read_job")];
const ifMatch = (value) => ({ headers: { ...inBrowser.headers, "If-Match": value } });

test("an edit keeps the secret, holds from the next request, and is audited with before and after", async () => {
  const { id, secret } = await app.issue("dev", readJobs, { name: "old", description: "kept" });
  const { body } = await edit(id, { name: "new", granular_scopes: [on(WEB, "run_job")] });
  expect(body).toMatchObject({ id, name: "new", description: "kept", version: 2 });
  expect(body).not.toHaveProperty("token");
  expect([await may(secret, "read_job", API), await may(secret, "retry_job", WEB)]).toEqual([
    "outside_boundary",
    "allowed",
  ]);
  const scopes = (path, name) => [{ access: "selected_memberships", placeId: idOf(path), permissions: [name] }];
  const { action, before, after } = (await eventsOf(id))[1];
  expect({ action, before, after }).toEqual({
    action: "token.edited",
    before: { name: "old", scopes: scopes(API, "read_job") },
    after: { name: "new", scopes: scopes(WEB, "run_job") },
  });
});

test("pausing stops a token until it is resumed", async () => {
  const { id, secret } = await app.issue("dev", readJobs);
  expect((await edit(id, { paused: true })).body).toMatchObject({ paused: true, revoked: false });
  expect(await works(secret)).toBe("401 paused");
  await edit(id, { paused: false });
  expect(await works(secret)).toBe(200);
  expect((await eventsOf(id)).map(({ action }) => action)).toEqual(["token.created", "token.paused", "token.resumed"]);
});

test("null clears a field, and sending back what was read changes nothing", async () => {
  const fields = { description: "d", allowed_ips: ["::1"], rate_limit_per_minute: 5 };
  const { id } = await app.issue("dev", [on(API, "read_job"), on(WEB, "run_job")], fields);
  const { granular_scopes } = (await app.call(`GET ${TOKENS}/${id}`, inBrowser)).body;
  expect((await edit(id, { ...fields, granular_scopes })).body.version).toBe(1);
  const { body } = await edit(id, { description: null, allowed_ips: null, rate_limit_per_minute: null });
  expect(body).toMatchObject({ description: null, allowed_ips: [], rate_limit_per_minute: null, granular_scopes });
});

test("a legacy token changes its scopes, or becomes fine-grained for good", async () => {
  const { id, secret } = await app.issue("dev", "api");
  await edit(id, { scopes: ["read_api"] });
  expect(await may(secret, "retry_job", API)).toBe("missing_permission");
  expect((await edit(id, { granular_scopes: readJobs })).body).toMatchObject({ granular: true, scopes: ["granular"] });
  expect(await may(secret, "read_job", WEB)).toBe("outside_boundary");
  expect(outcome(await edit(id, { scopes: ["api"] }))).toBe("422 unprocessable");
});

test.each([
  ["version", { version: 2 }, inBrowser],
  ["If-Match", {}, ifMatch('"2"')],
  ["a weak If-Match", {}, ifMatch('W/"2"')],
])("a stale copy is refused, by %s", async (_title, guard, options) => {
  const { id } = await app.issue("dev", readJobs);
  await edit(id, { name: "second" });
  expect(outcome(await edit(id, { name: "third", ...guard }, options))).toBe(200);
  expect(outcome(await edit(id, { description: "late", ...guard }, options))).toBe("409 stale");
  expect((await edit(id, {})).body).toMatchObject({ name: "third", description: null, version: 3 });
});

test.each([
  [{ name: "" }, 400],
  [{ name: null }, 400],
  [{ expires_at: "2031-01-01" }, 400],
  [{ allowed_ip: ["::1"] }, 400],
  [{ allowed_ips: ["10.0.0.0/33"] }, 400],
  [{ granular_scopes: [] }, 400],
  [{ granular_scopes: null }, 400],
  [{ paused: "perhaps" }, 400],
  [{ rate_limit_per_minute: 0 }, 400],
  [{ version: 1 }, 400, ifMatch('"2"')],
  [{}, 400, ifMatch("latest")],
  [{ granular_scopes: [on(API, "fly")] }, 422],
  [{ granular_scopes: [on("vault/keys", "read_job")] }, 404],
])("%j is a %i, and saves nothing", async (changes, status, options) => {
  const { id } = await app.issue("dev", readJobs);
  const before = await dump(app.db);
  expect((await edit(id, { description: "changed", ...changes }, options)).status).toBe(status);
  expect(await dump(app.db)).toEqual(before);
});

test("another person's token and a revoked one cannot be edited", async () => {
  const { id } = await app.issue("dev", readJobs);
  expect(outcome(await edit(id, { paused: true }, { token: await app.token("eve", "api") }))).toBe("401 not_owner");
  await app.call(`DELETE ${TOKENS}/${id}`, inBrowser);
  expect(outcome(await edit(id, { paused: false }))).toBe("400 already_revoked");
});
