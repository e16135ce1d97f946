import { test as base, expect } from "@playwright/test";
import { installation } from "./server";

export const PASSWORD = "a-long-passphrase";

const user = (username, more) => ({ username, email: `${username}@example.com`, password: PASSWORD, ...more });

/** `collector` and `newcomer` are each for one file, which counts their tokens. */
const DIRECTORY = {
  users: [
    user("root", { admin: true }),
    user("dev", { name: "Dev" }),
    user("visitor"),
    user("collector"),
    user("newcomer"),
    user("warden"),
    user("deckhand"),
  ],
  groups: [
    { path: "acme", members: { root: "owner", dev: "maintainer", visitor: "guest", collector: "developer" } },
    { path: "acme/platform" },
    { path: "harbor", members: { warden: "owner", deckhand: "developer" } },
  ],
  projects: [
    { path: "acme/platform/api" },
    { path: "acme/platform/web" },
    { path: "dev/notes" },
    { path: "root/secret" },
    { path: "harbor/dock" },
    { path: "deckhand/diary" },
  ],
};
const FLEET = {
  groups: [{ path: "fleet", members: { dev: "developer" } }],
  projects: Array.from({ length: 10_000 }, (_, i) => ({ path: `fleet/service-${i}` })),
};

/** Fails a test whose page threw, or broke the content security policy. */
export const watchful = base.extend({
  page: async ({ page }, use) => {
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
    await use(page);
    expect(faults).toEqual([]);
  },
});

export const test = watchful.extend({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const server = installation();
      await server.import(DIRECTORY, "--sample-data");
      await server.import(FLEET);
      await use(await server.start());
      await server.remove();
    },
    { scope: "worker", timeout: 180_000 },
  ],
  baseURL: ({ server }, use) => use(server.url),

  /** Signs the page's browser in, and returns a way to call the API as that person. */
  signIn: ({ page, server }, use) =>
    use(async (login) => {
      const api = async (call, data) => {
        const [method, path] = call.split(" ");
        const response = await page.request.fetch(path.startsWith("/api/") ? path : `/api/v4${path}`, {
          method,
          data,
          headers: { Origin: server.url },
        });
        expect(response.ok(), await response.text()).toBe(true);
        return response.status() === 204 ? null : response.json();
      };
      await api("POST /api/v1/session", { login, password: PASSWORD });
      api.token = async (name, permissions = ["read_job"], more = {}) => {
        const { id } = await api("GET /projects/acme%2Fplatform%2Fapi");
        return api("POST /user/personal_access_tokens", {
          name,
          granular_scopes: [{ access: "selected_memberships", project_ids: [id], permissions }],
          ...more,
        });
      };
      return api;
    }),

  /** Calls the API with a secret and no cookie. */
  callWith: ({ server }, use) =>
    use(async (secret, call) => {
      const [method, path] = call.split(" ");
      const response = await fetch(`${server.url}/api/v4${path}`, { method, headers: { "PRIVATE-TOKEN": secret } });
      return { status: response.status, body: await response.json().catch(() => null) };
    }),
});

export { expect };
