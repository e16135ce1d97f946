import { afterAll, afterEach, expect } from "vitest";
import { startApp } from "@/test/support/app";
import { PASSWORD } from "@/test/support/team";

export const app = await startApp();
export const { db } = app;
export const START = app.clock.now;
export const [API, WEB, KEYS] = ["acme/platform/api", "acme/web", "vault/keys"];
await app.import({
  users: [
    { username: "root", admin: true, password: PASSWORD },
    { username: "owner", password: PASSWORD },
    { username: "dev", password: PASSWORD },
    ...["lead", "guest", "stranger", "leaver"].map((username) => ({ username })),
  ],
  groups: [
    { path: "acme", members: { owner: "owner", dev: "maintainer", guest: "guest", leaver: "developer" } },
    { path: "acme/platform", members: { lead: "owner" } },
    { path: "vault", members: { dev: "owner", stranger: "developer" } },
  ],
  projects: [API, WEB, KEYS, "dev/notes"].map((path) => ({ path })),
});
export const as = {};
for (const name of ["root", "owner", "dev"]) as[name] = { headers: await app.signIn(name, PASSWORD) };
export const YEAR = { expires_at: "2031-06-01" };
as.lead = { token: await app.token("lead", [{ at: "acme/platform", permissions: ["read_token_inventory"] }], YEAR) };
afterAll(() => app.close());
afterEach(() => Object.assign(app.clock, { now: START }));

export const daysOn = (days) => Object.assign(app.clock, { now: new Date(START.getTime() + days * 86_400_000) });
export const at = (path, ...permissions) => ({ at: path, permissions });
export const issue = (name, owner, grant, more) => app.issue(owner, grant, { name, ...YEAR, ...more });
export const get = (who, path, query = {}) =>
  app.call(`GET /api/v1/admin/${path}?${new URLSearchParams(query)}`, as[who]);
export const post = (who, path, body) => app.call(`POST /api/v1${path}`, { ...as[who], body });
export const ACME = { group_id: "acme" };

export async function list(who, query) {
  const { status, body } = await get(who, "tokens", { per_page: 100, ...query });
  expect(status, JSON.stringify(body)).toBe(200);
  return body;
}
export const names = async (who, query) => (await list(who, query)).map(({ name }) => name).sort();
export const one = async (who, search, query) => (await list(who, { search, ...query }))[0];
export const check = (token, permission, path) =>
  app.call("POST /api/v1/check", {
    token,
    body: { permissions: [permission], boundary: { type: "project", id: path } },
  });

export async function regrant({ id }, ...scopes) {
  const granular_scopes = [];
  for (const { at: path, ...scope } of scopes) {
    const place = path && (await app.place(path));
    granular_scopes.push(
      place ? { access: "selected_memberships", [`${place.type}_ids`]: [place.id], ...scope } : scope,
    );
  }
  const reply = await app.call(`PATCH /api/v1/tokens/${id}`, { ...as.dev, body: { granular_scopes } });
  expect(reply.status, JSON.stringify(reply.body)).toBe(200);
}
