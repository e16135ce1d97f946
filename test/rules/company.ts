import { eq } from "drizzle-orm";
import { afterAll, afterEach, expect } from "vitest";
import { places } from "@/lib/db/schema/directory";
import { tokenRules } from "@/lib/db/schema/rules";
import { tokens } from "@/lib/db/schema/tokens";
import { startApp } from "@/test/support/app";
import { historyOfOne, PASSWORD } from "@/test/support/team";

export const [API, WEB, TOOL] = ["acme/platform/api", "acme/web", "labs/tool"];
export const app = await startApp();
export const { places: all } = await app.import(
  {
    users: [
      ...["root", "owner", "dev"].map((username) => ({ username, admin: username === "root", password: PASSWORD })),
      { username: "partner" },
    ],
    groups: [
      { path: "acme", members: { owner: "owner", dev: "maintainer" } },
      { path: "acme/platform" },
      { path: "labs", members: { owner: "owner", partner: "owner", dev: "maintainer" } },
    ],
    projects: [API, WEB, TOOL].map((path) => ({ path })),
  },
  { sampleData: true },
);
export const placeAt = (path) => all.find(({ fullPath }) => fullPath === path);
export const [acme, labs] = [placeAt("acme").id, placeAt("labs").id];
export const browserOf = async (name) => ({ headers: await app.signIn(name, PASSWORD) });
export const [root, owner, dev] = [await browserOf("root"), await browserOf("owner"), await browserOf("dev")];
export const START = app.clock.now;
export const inDays = (days) => new Date(START.getTime() + days * 86_400_000).toISOString().slice(0, 10);

afterAll(() => app.close());
afterEach(async () => {
  app.clock.now = START;
  await app.db.delete(tokenRules);
  await app.db.update(tokens).set({ revokedAt: START, overlapEndsAt: null });
});

export const on = (where, ...permissions) =>
  placeAt(where)
    ? { access: "selected_memberships", [`${placeAt(where).type}_ids`]: [placeAt(where).id], permissions }
    : { access: where, permissions };
export const anywhere = (...permissions) => [on("all_memberships", ...permissions)];
export const as = ({ secret, token }) => ({ token: secret ?? token });
export const outcome = ({ status, body }) => (status < 300 ? status : `${status} ${body.reason}`);
export const send = (request, who, body) => app.call(request, { ...who, body });

/** 200, or the rule that stopped it, or the reason. */
export async function reads(token, path, what = "jobs", options = {}) {
  const { status, body } = await app.call(`GET /projects/${placeAt(path).id}/${what}`, { ...as(token), ...options });
  return status === 200 ? 200 : (body.rule ?? body.reason);
}
export async function setRules(body, group = "acme", who = group ? owner : root) {
  const reply = await send(group ? `PUT /api/v1/groups/${group}/rules` : "PUT /api/v1/admin/rules", who, body);
  expect(reply.status, JSON.stringify(reply.body)).toBe(200);
  return reply.body;
}
export const create = (granular_scopes, more, who = dev) =>
  send("POST /user/personal_access_tokens", who, { name: "t", granular_scopes, ...more });
export const edit = ({ id }, body, who = dev) => send(`PATCH /api/v1/tokens/${id}`, who, body);
export const rotate = ({ id }, body = {}, who = dev) => send(`POST /personal_access_tokens/${id}/rotate`, who, body);
export const answer =
  (verb) =>
  ({ id }, more, who = owner) =>
    send(`POST /api/v1/tokens/${id}/${verb}`, who, { group_id: acme, ...more });
export const [approve, deny, shutOut] = ["approve", "deny", "exclusions"].map(answer);
export const queue = async (query = `group_id=${acme}`, who = owner) =>
  (await send(`GET /api/v1/token_requests?${query}`, who)).body;
export const eventsOf = async ({ id }, action) =>
  (await historyOfOne(app.db, "token", id))
    .filter(({ event }) => event.action === action)
    .map(({ event }) => event.after);

export async function whileMoved(path, groupId, work) {
  const { id, parentId, ancestorIds } = placeAt(path);
  await app.db
    .update(places)
    .set({ parentId: groupId, ancestorIds: [groupId] })
    .where(eq(places.id, id));
  try {
    await work();
  } finally {
    await app.db.update(places).set({ parentId, ancestorIds }).where(eq(places.id, id));
  }
}
