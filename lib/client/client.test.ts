import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createClient } from "./client";

const ALLOW = { allowed: true, reason: null, user: null };
const QUESTION = { permissions: ["read_job"], boundary: { type: "user" } };
const CALLER = { token: "a-secret" };

const json =
  (body, status = 200) =>
  (_request, response) =>
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));

async function clientOf(answer, timeoutMs = 60_000) {
  const server = createServer(answer).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const errors = [];
  const url = `http://127.0.0.1:${server.address().port}`;
  return { errors, client: createClient({ url, timeoutMs, onError: (error) => errors.push(error) }) };
}

test("an allow is read as one", async () => {
  const { client } = await clientOf(json(ALLOW));
  expect(await client.check(CALLER, QUESTION)).toEqual({ allowed: true, user: null });
});

test.for([
  ["no reply", () => {}, 50],
  ["a body that stalls", (_request, response) => response.writeHead(200).write("{"), 50],
  ["a dropped connection", (request) => request.destroy()],
  ["an outage", json(ALLOW, 503)],
  ["an allow with an error's status", json(ALLOW, 403)],
  ["a question that is not understood", json({ error: "permissions is wrong" }, 400)],
  ["another server's page", (_request, response) => response.end("<html>")],
  ["a word for true", json({ ...ALLOW, allowed: "true" })],
  ["too few results", json({ results: [] })],
  [
    "a redirect to an allow",
    (request, response) =>
      request.url === "/elsewhere"
        ? json(ALLOW)(request, response)
        : response.writeHead(307, { Location: "/elsewhere" }).end(),
  ],
])("%s fails closed", async ([, answer, timeoutMs]) => {
  const { client, errors } = await clientOf(answer, timeoutMs);
  const unavailable = { allowed: false, status: 503, reason: "unavailable" };
  expect(await client.check(CALLER, QUESTION)).toMatchObject(unavailable);
  expect(await client.checkAll(CALLER, [QUESTION])).toMatchObject([unavailable]);
  expect(await client.boundaries(CALLER, "group", ["read_job"])).toMatchObject(unavailable);
  expect(errors).toHaveLength(3);
  expect(errors.join()).not.toContain(CALLER.token);
});

test("a refusal never has the status of a success", async () => {
  const { client } = await clientOf(json({ allowed: false, reason: "revoked", status: 200 }));
  expect(await client.check(CALLER, QUESTION)).toMatchObject({ allowed: false, status: 403 });
});

test.for([{ url: undefined }, { url: "localhost:3000" }, { url: "http://127.0.0.1", timeoutMs: 0 }])(
  "%o is refused at once",
  (options) => expect(() => createClient(options)).toThrow(/must be/),
);
