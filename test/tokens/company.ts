import { afterAll, afterEach } from "vitest";
import { commandLineActor } from "@/lib/governance/audit";
import { changeSwitches } from "@/lib/governance/switches";
import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import { startApp } from "@/test/support/app";
import { historyOfOne, PASSWORD } from "@/test/support/team";

export const API = "acme/platform/api";
export const WEB = "acme/platform/web";
export const TOKENS = "/personal_access_tokens";

const COMPANY = {
  users: [
    { username: "root", admin: true, password: PASSWORD },
    ...["owner", "maintainer", "dev", "eve"].map((username) => ({ username })),
  ],
  groups: [
    { path: "acme", members: { owner: "owner", maintainer: "maintainer", dev: "developer" } },
    { path: "acme/platform" },
    { path: "vault" },
  ],
  projects: [
    ...[API, WEB, "acme/site", "vault/keys"].map((path) => ({ path })),
    { path: "vault/handbook", visibility: "internal" },
    { path: "vault/docs", visibility: "public" },
  ],
};

/** One app for each test file that imports this. The clock and the switches go back after each test. */
export const app = await startApp({ env: { SCOPEWRIGHT_TRUSTED_PROXIES: "10.9.0.0/16" } });
const { places } = await app.import(COMPANY, { sampleData: true });
const START = app.clock.now;
afterAll(() => app.close());
afterEach(async () => {
  app.clock.now = START;
  await changeSwitches(app.db, () => DEFAULT_SWITCHES, commandLineActor(START));
});

const placeAt = (path) => places.find(({ fullPath }) => fullPath === path);
export const idOf = (path) => placeAt(path).id;
export const urlOf = (path) => `/${placeAt(path).type}s/${idOf(path)}`;

/** A scope as a request carries it, on a path or with an `access` value. */
export const on = (where, ...permissions) =>
  placeAt(where)
    ? { access: "selected_memberships", [`${placeAt(where).type}_ids`]: [idOf(where)], permissions }
    : { access: where, permissions };

export const wait = (seconds) => Object.assign(app.clock, { now: new Date(app.clock.now.getTime() + seconds * 1000) });

/** `200`, or `403 escalation`. */
export const outcome = ({ status, body }) => (status < 300 ? status : `${status} ${body.reason}`);

/** Options for a call from an admin's browser. */
export const inBrowser = { headers: await app.signIn("root", PASSWORD) };

/** "allowed" or the reason, from `POST /api/v1/check`. */
export async function may(token, permission, where, options = {}) {
  const boundary = placeAt(where) ? { type: placeAt(where).type, id: where } : { type: where };
  const body = { permissions: [permission], boundary };
  const reply = await app.call("POST /api/v1/check", { token, body, ...options });
  if (reply.status !== 200) throw new Error(`The check answered ${reply.status} ${JSON.stringify(reply.body)}`);
  return reply.body.allowed ? "allowed" : reply.body.reason;
}

export const works = async (token, options) => outcome(await app.call(`GET ${TOKENS}/self`, { token, ...options }));
export const edit = (id, body, options = inBrowser) => app.call(`PATCH /api/v1/tokens/${id}`, { body, ...options });
export const rotate = (id, options = inBrowser, body = {}) =>
  app.call(`POST ${TOKENS}/${id}/rotate`, { body, ...options });
export const eventsOf = async (id) => (await historyOfOne(app.db, "token", id)).map(({ event }) => event).reverse();

export async function setSwitches(body) {
  const reply = await app.call("PUT /api/v1/admin/settings", { body, ...inBrowser });
  if (reply.status !== 200) throw new Error(`The settings answered ${reply.status} ${JSON.stringify(reply.body)}`);
  return reply.body;
}
