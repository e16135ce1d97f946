import { expect, test } from "vitest";
import { generateSecret } from "@/lib/tokens/secret";
import { app, edit, eventsOf, inBrowser, outcome, rotate, wait, works } from "./company";

const report = (token, address) => app.call("POST /api/v1/revoke", { body: { token }, address });

test("anyone revokes a secret that they hold, from anywhere, and learns nothing else", async () => {
  const { id, secret } = await app.issue("dev", "api", { allowed_ips: ["192.0.2.1"] });
  await edit(id, { paused: true });
  const { status, body } = await report(` ${secret}\n`);
  expect([status, body, await works(secret)]).toEqual([200, { outcome: "revoked" }, "401 revoked"]);
  expect((await report(secret)).body).toEqual({ outcome: "already_ended" });
  expect((await report(generateSecret("swpat_"))).body).toEqual({ outcome: "unknown" });
  expect(outcome(await report(secret.slice(0, -1)))).toBe("400 bad_parameter");
  expect((await eventsOf(id)).slice(2)).toMatchObject([
    { action: "token.revoked", actorUserId: null, address: "203.0.113.7", after: { cause: "leaked" } },
  ]);
});

test("reporting a rotated-out secret ends its overlap, and spares its successor", async () => {
  const { id, secret } = await app.issue("dev", "api");
  const { token } = (await rotate(id, inBrowser, { overlap_seconds: 60 })).body;
  expect((await report(secret)).body.outcome).toBe("revoked");
  expect([await works(secret), await works(token)]).toEqual(["401 revoked", 200]);
});

test("one address gets 20 reports in 10 minutes", async () => {
  const secret = await app.token("dev", "api");
  for (let i = 0; i < 20; i++) expect((await report("guess", "192.0.2.1")).status).toBe(400);
  const reply = await report(secret, "192.0.2.1");
  expect([reply.status, reply.headers.get("retry-after"), await works(secret)]).toEqual([429, "600", 200]);
  expect((await report("guess", "192.0.2.2")).status).toBe(400);
  wait(600);
  expect((await report(secret, "192.0.2.1")).body.outcome).toBe("revoked");
});

test("an admin looks a token up and revokes it by its secret", async () => {
  const { id, secret } = await app.issue("dev", "api");
  const admin = await app.token("root", "api");
  const bySecret = (method, token) => app.call(`${method} /admin/token`, { token: admin, body: { token } });
  const { body } = await bySecret("POST", secret);
  expect([body.id, body.token]).toEqual([id, undefined]);
  expect([outcome(await bySecret("DELETE", secret)), await works(secret)]).toEqual([204, "401 revoked"]);
  for (const method of ["POST", "DELETE"]) expect(outcome(await bySecret(method, "unknown"))).toBe("404 not_found");
});
