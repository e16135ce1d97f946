import { sql } from "drizzle-orm";
import { afterAll, beforeEach, expect, test } from "vitest";
import { smtpSender } from "@/lib/server/mailer";
import { createNotifier } from "@/lib/server/notifier";
import { addDays, dayOf } from "@/lib/tokens/days";
import { ORIGIN, startApp } from "@/test/support/app";
import { startMailbox } from "./mailbox";

const app = await startApp({ env: { SCOPEWRIGHT_SAMPLE_API: "off" } });
const mailbox = await startMailbox();
afterAll(() => Promise.all([app.close(), mailbox.close()]));

await app.import({
  users: [
    ...["root", "lead", "dev"].map((username) => ({
      username,
      email: `${username}@example.com`,
      admin: username === "root",
    })),
    { username: "mailless" },
  ],
  groups: [
    { path: "acme", members: { lead: "owner", dev: "developer" } },
    { path: "strict", members: { lead: "owner", dev: "developer" } },
  ],
  projects: [{ path: "acme/api" }],
});
const keys = {};
for (const name of ["root", "lead", "dev", "mailless"]) keys[name] = await app.token(name, "api");

/** Each call is a node that has just started. */
const node = (smtpUrl = mailbox.url) =>
  createNotifier(app.services, smtpSender({ smtpUrl, from: "tokens@example.com" }, ORIGIN, app.services.log));
const pass = (minutes) => Object.assign(app.clock, { now: new Date(app.clock.now.getTime() + minutes * 60_000) });
const inDays = (days) => addDays(dayOf(app.clock.now), days);
const inbox = async (name) => (await app.call("GET /api/v1/notices", { token: keys[name] })).body;
const mails = () => mailbox.received.map(({ recipients, subject }) => `${recipients}: ${subject}`).sort();
const reader = (name, fields, owner = "dev", at = "acme/api") =>
  app.issue(owner, [{ at, permissions: ["read_job"] }], { name, ...fields });
const revoke = (token, by) => app.call(`DELETE /personal_access_tokens/${token.id}`, { token: keys[by] });

beforeEach(async () => {
  pass(10);
  await node().runOnce();
  await app.db.execute(sql`delete from notices`);
  Object.assign(mailbox, { received: [], attempts: 0, refuseWith: null });
});

test("an expiry is announced at 30, 7 and 1 days, once each, and a bot's to its managers", async () => {
  await reader("Long", { expires_at: inDays(32) });
  await reader("Short", { expires_at: inDays(7) }, { botOf: "acme/api" });
  await revoke(await reader("Gone", { expires_at: inDays(32) }), "dev");
  const log = [];
  for (let day = 0; day <= 33; day++, pass(24 * 60)) {
    for (const _restart of [1, 2]) await node().runOnce();
    log.push(...mails().map((mail) => `day ${day}, ${mail}`));
    mailbox.received = [];
  }
  expect(log).toEqual([
    "day 2, dev@example.com: “Long” expires within 30 days",
    "day 6, lead@example.com: “Short” expires within a day",
    "day 25, dev@example.com: “Long” expires within 7 days",
    "day 31, dev@example.com: “Long” expires within a day",
  ]);
});

test("several nodes at once post and mail each notice once, and nobody hears of their own act", async () => {
  const names = ["A", "B", "C", "D", "E", "F"];
  for (const name of names) await revoke(await reader(name), "root");
  await revoke(await reader("Own"), "dev");
  await Promise.all([node(), node(), node(), node()].map((each) => each.runOnce()));
  await node().runOnce();
  expect(mails()).toEqual(names.map((name) => `dev@example.com: “${name}” was revoked`));
  expect(await inbox("dev")).toHaveLength(6);
  expect(await inbox("root")).toEqual([]);
});

test("a reason, a leak and a reuse each reach the owner, without the secret", async () => {
  const [swept, leaked] = [await reader("Swept"), await reader("Leaked")];
  const reused = await app.issue("dev", "self_rotate", { name: "Reused" });
  await app.call("POST /api/v1/admin/tokens/revoke", {
    token: keys.root,
    body: { token_ids: [swept.id], reason: "Left the team" },
  });
  await app.call("POST /api/v1/revoke", { body: { token: leaked.secret } });
  await app.call(`POST /personal_access_tokens/${reused.id}/rotate`, { token: keys.dev });
  await app.call("POST /personal_access_tokens/self/rotate", { token: reused.secret });
  await node().runOnce();
  expect(await inbox("dev")).toMatchObject([
    { kind: "reuse", title: "“Reused” was revoked, because an old secret was reused" },
    { kind: "revoked", title: "“Leaked” has leaked, and was revoked" },
    {
      kind: "revoked",
      body: "It was revoked by @root, and no longer works. They wrote: Left the team",
      path: `/tokens/${swept.id}`,
    },
  ]);
  expect(mailbox.received[0].text).toContain(`${ORIGIN}/tokens/${swept.id}`);
  expect(JSON.stringify(mailbox.received)).not.toContain("swpat_");
});

test("reviewers hear of a request, and the requester of each answer", async () => {
  const group_id = (await app.place("strict")).id;
  await app.call("PUT /api/v1/groups/strict/rules", { token: keys.lead, body: { require_approval: true } });
  const [yes, no] = [
    await reader("Yes", { expires_at: inDays(200) }, "dev", "strict"),
    await reader("No", {}, "dev", "strict"),
  ];
  await node().runOnce();
  await app.call(`POST /api/v1/tokens/${yes.id}/approve`, { token: keys.lead, body: { group_id } });
  await app.call(`POST /api/v1/tokens/${no.id}/deny`, { token: keys.lead, body: { group_id, comment: "Too wide" } });
  await node().runOnce();
  expect(mails()).toEqual([
    "dev@example.com: “No” was denied in strict",
    "dev@example.com: “Yes” was approved in strict",
    "lead@example.com: “No” waits for approval in strict",
    "lead@example.com: “Yes” waits for approval in strict",
  ]);
  expect(await inbox("dev")).toMatchObject([{ body: expect.stringContaining("Too wide") }, { kind: "approved" }]);
  await app.call("PUT /api/v1/groups/strict/rules", { token: keys.lead, body: { require_approval: null } });
});

test("a mail outlasts a wrong password and a busy server, waits between attempts, and goes once", async () => {
  await revoke(await reader("Patient"), "root");
  await node(mailbox.url.replace("p%40ss", "wrong")).runOnce();
  mailbox.refuseWith = 451;
  await node().runOnce();
  expect(mailbox.attempts).toBe(0);
  pass(2);
  await node().runOnce();
  expect([mailbox.attempts, mails()]).toEqual([1, []]);

  mailbox.refuseWith = null;
  for (const minutes of [5, 15, 60]) {
    pass(minutes);
    await node().runOnce();
  }
  expect(mails()).toEqual(["dev@example.com: “Patient” was revoked"]);
});

test.each([
  [550, 1],
  [451, 9],
])("a mail that always gets %i is tried %i times, and stays in the inbox", async (status, attempts) => {
  await revoke(await reader("Hopeless"), "root");
  mailbox.refuseWith = status;
  for (let day = 0; day < 11; day++, pass(24 * 60)) await node().runOnce();
  expect(mailbox.attempts).toBe(attempts);
  expect(await inbox("dev")).toHaveLength(1);
});

test("a token's name stays text in a mail, and a user with no address gets none", async () => {
  await revoke(await reader("<b>é</b>\r\nBcc: other@example.com"), "root");
  await revoke(await app.issue("mailless", "read_user"), "root");
  await node().runOnce();
  expect(mailbox.received).toMatchObject([
    { recipients: ["dev@example.com"], subject: "“<b>é</b> Bcc: other@example.com” was revoked", html: false },
  ]);
  expect(mailbox.received[0].headers.has("bcc")).toBe(false);
  expect(await inbox("mailless")).toHaveLength(1);
});

test("marking as read stops at the notice that was seen, and at one's own", async () => {
  for (const [name, owner] of [
    ["Lead's", "lead"],
    ["Seen", "dev"],
    ["Unseen", "dev"],
  ])
    await revoke(await reader(name, {}, owner), "root");
  await createNotifier(app.services, undefined).runOnce();
  await app.call("POST /api/v1/notices/read", { token: keys.dev, body: { up_to_id: (await inbox("dev"))[1].id } });
  expect([...(await inbox("dev")), ...(await inbox("lead"))].map(({ read }) => read)).toEqual([false, true, false]);
  await node().runOnce();
  expect(mails()).toEqual([]);
});
