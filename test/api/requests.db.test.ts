import { beforeAll, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { readSettings } from "@/lib/server/settings";
import { sharedApp } from "@/test/support/team";

const app = sharedApp();
const JOBS = "POST /probe/acme%2Fapi/jobs";
const FORM = { "Content-Type": "application/x-www-form-urlencoded" };
const JSON_TYPE = { "Content-Type": "application/json" };
let token = "";
beforeAll(async () => {
  token = await app.token("dev", "api");
});

function multipart(fields) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}

const WAYS = {
  "PRIVATE-TOKEN": (secret) => ["", { headers: { "PRIVATE-TOKEN": secret } }],
  Bearer: (secret) => ["", { headers: { Authorization: `bearer  ${secret}` } }],
  "?private_token": (secret) => [`?private_token=%20${secret}%0A`, {}],
  "?access_token": (secret) => [`?access_token=${secret}`, {}],
  "a JSON field": (secret) => ["", { body: { private_token: secret } }],
  "a form field": (secret) => ["", { body: new URLSearchParams({ access_token: secret }) }],
  "a multipart field": (secret) => ["", { body: multipart({ private_token: secret }) }],
};

test.each(Object.keys(WAYS))("a token may come as %s, but not beside a different one", async (way) => {
  const send = (secret, beside = "") => {
    const [query, options] = WAYS[way](secret);
    return app.call(JOBS + query + (beside && `${query ? "&" : "?"}access_token=${beside}`), options);
  };
  expect((await send(token)).body.by).toBe("dev");
  expect((await send(token, token)).body.by).toBe("dev");
  expect(await send(token, await app.token("root", "api"))).toMatchObject({
    status: 400,
    body: { message: expect.stringContaining("two different tokens") },
  });
});

test.each([
  ["a form", FORM, "name=ci&scopes[]=api"],
  ["a form with commas", FORM, "name=ci&scopes=api,%20api"],
  ["JSON that curl labelled as a form", FORM, '{"name":"ci","scopes":["api"]}'],
  ["JSON with a byte-order mark", JSON_TYPE, '\ufeff{"name":"ci","scopes":["api"]}'],
  ["a multipart form", {}, multipart({ name: "ci", "scopes[]": "api" })],
  ["the query", {}, undefined, "?name=ci&scopes[]=api"],
])("parameters may come as %s", async (_title, headers, body, query = "") => {
  const path = `/users/${(await app.user("eve")).id}/personal_access_tokens${query}`;
  const reply = await app.call(`POST ${path}`, { token: await app.token("root", "api"), headers, body });
  expect(reply).toMatchObject({ status: 201, body: { name: "ci", scopes: ["api"] } });
});

test.each([
  [400, "not valid JSON", JSON_TYPE, '{"name":'],
  [400, "must be a JSON object", JSON_TYPE, "[]"],
  [400, "not valid UTF-8", JSON_TYPE, Buffer.from('{"name":"é"}', "latin1")],
  [400, "not valid UTF-8", FORM, "name=caf%E9"],
  [400, "nested too deep", JSON_TYPE, `{"a":${"[".repeat(5000)}${"]".repeat(5000)}}`],
  [400, "say which in Content-Type", { "Content-Type": "text/xml" }, "<a/>"],
  [400, "multipart body is malformed", { "Content-Type": "multipart/form-data; boundary=x" }, "a"],
  [413, "limit of 1 MiB", FORM, "a".repeat(1024 * 1024 + 1)],
])("a bad body is a %i: %s", async (status, words, headers, body) => {
  const reply = await app.call(JOBS, { token, headers, body });
  expect(reply.status).toBe(status);
  expect(reply.body.message ?? reply.body.error).toContain(words);
});

test("a body of exactly 1 MiB is read", async () => {
  expect((await app.call(JOBS, { token, headers: FORM, body: "a".repeat(1024 * 1024) })).status).toBe(200);
});

test.each([
  ["GET /probe/%ZZ/jobs", 400],
  ["GET /probe/a%00b/jobs", 400],
  ["GET /nothing", 404],
  ["HEAD /personal_access_tokens/self", 200],
  ["GET /personal_access_tokens/", 200],
])("%s is a %i", async (request, status) => {
  expect((await app.call(request, { token })).status).toBe(status);
});

test.each(["/api/health", "/api/v1/catalog", "/api/v1/openapi.json"])("%s needs no credential", async (path) => {
  expect((await app.call(`GET ${path}`)).status).toBe(200);
});

test("forwarded headers count only behind a trusted proxy, and links use the public URL", async () => {
  const settings = readSettings({
    SCOPEWRIGHT_TRUSTED_PROXIES: "10.0.0.0/8",
    SCOPEWRIGHT_PUBLIC_URL: "https://tokens.example.com",
  });
  const proxied = createApi({ ...app.services, settings });
  const options = { token, address: "10.0.0.1", headers: { "X-Forwarded-For": "198.51.100.9" } };
  const lastAddress = async (api) =>
    (await app.call("GET /personal_access_tokens/self", { ...options, api })).body.last_used_ips[0];
  expect(await lastAddress()).toBe("10.0.0.1");
  expect(await lastAddress(proxied)).toBe("198.51.100.9");
  const { headers } = await app.call("GET /personal_access_tokens", { token, api: proxied });
  expect(headers.get("link")).toMatch(/^<https:\/\/tokens\.example\.com\/api\/v4\//);
});
