import { once } from "node:events";
import { createServer, request } from "node:http";
import { afterAll, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { apiHandler } from "@/lib/server/api-handler";
import { checkHandler } from "@/lib/server/check-handler";
import { Exchange } from "@/lib/server/exchange";
import { JOBS, on, startShop } from "./shop";

const app = await startShop({ SCOPEWRIGHT_SAMPLE_API: "off", SCOPEWRIGHT_LOG_LEVEL: "silent" });
afterAll(() => app.close());

const pipeline = apiHandler(createApi(app.services));
let fellBack = false;
const shortCut = checkHandler(
  () => app.services,
  (...args) => {
    fellBack = true;
    return pipeline(...args);
  },
);

async function serve(handler) {
  let served = null;
  const server = createServer((incoming, outgoing) => {
    const trace = new Exchange("", "id");
    served = handler(incoming, outgoing, trace).then(() => trace);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  afterAll(() => void server.close());
  /** The reply, the trace, and the calls that were logged. */
  return async ({ path, headers, body }) => {
    const logged = [];
    app.services.decisions.noteCall = (...notes) => logged.push(notes);
    const options = { port: server.address().port, host: "127.0.0.1", method: body ? "POST" : "GET", agent: false };
    const sent = request({ ...options, path, headers: { Host: "tokens.test", ...headers } }).end(body);
    const [reply] = await once(sent, "response");
    const text = Buffer.concat(await reply.toArray()).toString();
    const { operation, reason, tokenId, userId } = await served;
    // The front door adds nosniff to both. The rest only frame the message.
    const framing = /^(date|x-content-type-options|content-length|transfer-encoding)$/;
    const replyHeaders = Object.fromEntries(Object.entries(reply.headers).filter(([name]) => !framing.test(name)));
    return { status: reply.statusCode, replyHeaders, text, operation, reason, tokenId, userId, logged };
  };
}
const [viaShortCut, viaPipeline] = [await serve(shortCut), await serve(pipeline)];

const good = await app.token("dev", on("acme/api", "read_job"));
const admin = await app.token("root", "api,sudo");
const elsewhere = await app.token("dev", on("acme/api", "read_job"), { allowed_ips: ["10.0.0.0/8"] });
const spent = await app.token("dev", on("acme/api", "read_job"), { rate_limit_per_minute: 1 });
await app.call("GET /personal_access_tokens/self", { token: spent });
const revoked = await app.token("dev", "api");
await app.call("DELETE /personal_access_tokens/self", { token: revoked });

const QUESTION = { permissions: ["read_job"], boundary: { type: "project", id: "acme/api" } };
const check = (headers, body = QUESTION) => ({
  path: "/api/v1/check",
  headers: { "Content-Type": "application/json", ...headers },
  body: typeof body === "string" ? body : JSON.stringify(body),
});
const proxied = (headers, api = "shop") => ({
  path: `/api/v1/forward-auth/${api}`,
  headers: { "X-Forwarded-Method": "GET", "X-Forwarded-Uri": JOBS, ...headers },
});
const as = (token) => ({ Authorization: `Bearer ${token}` });
const naming = (id) => ({ ...QUESTION, boundary: { type: "project", id } });

const USUAL = {
  "an allow": check(as(good)),
  "the other header": check({ "Private-Token": good }),
  "a missing permission": check(as(good), { ...QUESTION, permissions: ["retry_job"] }),
  "an absent place": check(as(good), naming("no/such")),
  "a permission that does not exist": check(as(good), { ...QUESTION, permissions: ["nope"] }),
  "a batch": check(as(good), { checks: [QUESTION, { api: "shop", request: { method: "POST", path: JOBS } }] }),
  "an empty batch": check(as(good), { checks: [] }),
  "a revoked token's batch": check(as(revoked), { checks: [QUESTION, QUESTION] }),
  "a malformed token": check(as("x")),
  "a forged address": check({ ...as(elsewhere), "X-Forwarded-For": "10.0.0.1" }),
  "a spent rate": check(as(spent)),
  "a proxied allow": proxied(as(good)),
  "a proxied denial": proxied({ ...as(good), "X-Forwarded-Method": "POST" }),
  "a proxied call with no token": proxied({}),
  "a proxied call with two tokens": proxied({ ...as(good), "Private-Token": admin }),
  "an unknown API": proxied(as(good), "other"),
};
const UNUSUAL = {
  sudo: check({ ...as(admin), Sudo: "rep" }),
  "sudo in the body": check(as(admin), { ...QUESTION, sudo: "rep" }),
  "no token": check({}),
  "two tokens": check({ ...as(good), "Private-Token": admin }),
  "a second token in the body": check(as(good), { ...QUESTION, private_token: admin }),
  "a repeated header": check({ Authorization: [`Bearer ${good}`, `Bearer ${admin}`] }),
  "a secret in the question": check(as(good), { ...QUESTION, permissions: [admin] }),
  "a NUL": check(as(good), naming("a\0")),
  "other letters": check(as(good), naming("zoë")),
  "broken JSON": check(as(good), "{"),
  "a large body": check(as(good), " ".repeat(20_000) + JSON.stringify(QUESTION)),
  "a host in capitals": check({ ...as(good), Host: "Tokens.Test" }),
  "a proxied, repeated header": proxied({ Authorization: [`Bearer ${good}`, `Bearer ${admin}`] }),
};

test.each([...Object.entries(USUAL), ...Object.entries(UNUSUAL)])("both ways agree on %s", async (name, call) => {
  fellBack = false;
  expect(await viaShortCut(call)).toEqual(await viaPipeline(call));
  expect(fellBack).toBe(name in UNUSUAL);
});

test("and on an outage", async () => {
  expect((await viaShortCut(check(as(good)))).text).toContain('"allowed":true');
  await app.database.close();
  for (const call of [check(as(good)), proxied(as(good))]) {
    const reply = await viaShortCut(call);
    expect(reply.status).toBe(503);
    expect(reply).toEqual(await viaPipeline(call));
  }
});
