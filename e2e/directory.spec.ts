import { expect } from "@playwright/test";
import { startIdentityProvider } from "../test/sign-in/identity-provider";
import { freePort } from "../test/support/free-ports";
import { PASSWORD, watchful } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { installation } from "./support/server";
import { button, heading } from "./support/wizard";

const person = (username, more) => ({ username, email: `${username}@example.com`, password: PASSWORD, ...more });
const crowd = Array.from({ length: 22 }, (_, i) => `worker-${i}`);
const DIRECTORY = {
  users: [
    person("admin", { admin: true }),
    person("lead"),
    person("member", { name: "<b>Member</b>" }),
    person("federated", { password: null }),
    { username: "locked-out", blocked: true },
    ...crowd.map((username) => ({ username })),
  ],
  groups: [
    {
      path: "north",
      members: { lead: "owner", member: "developer", ...Object.fromEntries(crowd.map((name) => [name, "guest"])) },
    },
    { path: "south", description: "The second team", members: { lead: "owner" } },
  ],
  projects: [{ path: "north/api" }, { path: "north/web" }],
};

// A server of its own: single sign-on must know its address before it starts, and it runs without the sample API.
const test = watchful.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const url = `http://127.0.0.1:${await freePort()}`;
      const idp = await startIdentityProvider(url, {
        known: { email: "federated@example.com", email_verified: true },
        stranger: { email: "stranger@example.com", email_verified: true },
      });
      const server = installation({ ...idp.env, SCOPEWRIGHT_OIDC_NAME: "Staff ID", SCOPEWRIGHT_SAMPLE_API: "off" });
      await server.import(DIRECTORY);
      const recoveryLink = await server.run("admin", "recover", "locked-out");
      await Object.assign(server, { url }).start();
      await use({ url, recoveryLink });
      idp.close();
      await server.remove();
    },
    { scope: "worker", timeout: 180_000 },
  ],
  baseURL: ({ site }, use) => use(site.url),
});

/** Signs a browser or a bare client in, and returns a way to make tokens as that person. */
async function signIn(client, login) {
  const session = await client.post("/api/v1/session", {
    data: { login, password: PASSWORD },
    headers: { Cookie: "" },
  });
  expect(session.status()).toBe(204);
  return async (name) => {
    const data = {
      name,
      granular_scopes: [{ access: "all_memberships", permissions: ["read_project", "read_member"] }],
    };
    const headers = { Origin: new URL(session.url()).origin };
    return (await (await client.post("/api/v4/user/personal_access_tokens", { data, headers })).json()).token;
  };
}
const statusOf = async (site, secret, path) =>
  (await fetch(`${site.url}/api/v1/projects/${encodeURIComponent(path)}`, { headers: { "PRIVATE-TOKEN": secret } }))
    .status;
const row = (page, text) => page.getByRole("listitem").filter({ hasText: text });

test("a group owner sees which tokens a move or a removal affects, then makes it", async ({ page, request, site }) => {
  const secret = await (await signIn(request, "member"))("nightly report");
  await signIn(page.request, "lead");
  const dialog = page.getByRole("dialog");
  await page.goto("/places?type=project");
  await inspect(page, "places");
  await page.getByRole("link", { name: "north/api" }).click();
  await button(page, "Move").click();
  await expect(button(dialog, "Move project")).toBeDisabled();
  await dialog.getByRole("radio", { name: "south" }).check();
  await expect(row(dialog, "nightly report")).toContainText("Loses Member: Read, Project: Read");
  await inspect(page, "move");
  expect(await statusOf(site, secret, "north/api")).toBe(200);
  await button(dialog, "Move project").click();
  await expect(page.getByText("south/api", { exact: true })).toBeVisible();
  expect(await statusOf(site, secret, "south/api")).toBe(404);

  await button(page, "Rename or edit").click();
  await dialog.getByLabel("Path").fill("gateway");
  await button(dialog, "Save").click();
  await expect(page.getByText("south/gateway", { exact: true })).toBeVisible();
  await button(page, "Add member").click();
  await dialog.getByLabel("Username").fill("member");
  await button(dialog, "Add member").click();
  await expect(row(page, "<b>Member</b>")).toContainText("Guest");
  await button(page, "Change role of member").click();
  await dialog.getByLabel("Role").selectOption("Reporter");
  await expect(dialog).toContainText("No token gains or loses anything.");
  await button(dialog, "Change role").click();
  await expect(row(page, "<b>Member</b>")).toContainText("Reporter");
  await inspect(page, "place");
  expect(await statusOf(site, secret, "south/gateway")).toBe(200);
  await button(page, "Remove member").click();
  await expect(row(dialog, "nightly report")).toContainText("Loses");
  await button(dialog, "Remove member").click();
  await expect(dialog).toBeHidden();
  await expect(row(page, "<b>Member</b>")).toHaveCount(0);
  expect(await statusOf(site, secret, "south/gateway")).toBe(404);

  await page.goto("/admin/users");
  await expect(heading(page, "Not found")).toBeVisible();
});

test("an admin invites, promotes and blocks, and the invitation works once", async ({ page, request, site }) => {
  await signIn(page.request, "admin");
  const dialog = page.getByRole("dialog");
  await page.goto("/admin/users");
  await inspect(page, "users");
  await button(page, "Invite user").click();
  await dialog.getByLabel("Username").fill("north");
  await button(dialog, "Create invitation").click();
  await expect(dialog.getByRole("alert")).toHaveText("Username has already been taken");
  await dialog.getByLabel("Username").fill("invited");
  await button(dialog, "Create invitation").click();
  const link = await dialog.locator("code").innerText();
  await inspect(page, "invited");
  await button(dialog, "Done").click();

  await button(page, "Edit lead").click();
  await dialog.getByRole("checkbox", { name: "Admin" }).check();
  await button(dialog, "Save").click();
  await expect(row(page, "@lead")).toContainText("Admin");
  const secret = await (await signIn(request, "lead"))("release");
  await button(page, "Block lead").click();
  await expect(dialog).toContainText("1 token will stop working");
  await button(dialog, "Block").click();
  await expect(row(page, "@lead")).toContainText("Blocked");
  expect(await statusOf(site, secret, "north/web")).toBe(401);

  await page.goto("/places");
  await button(page, "New group").click();
  await dialog.getByLabel("Path").fill("east");
  await dialog.getByRole("radio", { name: "The top level" }).check();
  await button(dialog, "Create group").click();
  await expect(row(page, "@admin")).toContainText("Owner");

  await page.context().clearCookies();
  await page.goto(link);
  await inspect(page, "invitation");
  await page.getByLabel("New password").fill(PASSWORD);
  await button(page, "Set password and sign in").click();
  await expect(page.getByText("@invited")).toBeVisible();
  await page.goto(link);
  await expect(heading(page, "This link does not work")).toBeVisible();
});

test("a member manages nothing until they make a project, and changes their password", async ({ page, request }) => {
  await signIn(request, "member");
  await signIn(page.request, "member");
  const { id } = await (await request.get("/api/v1/groups/north")).json();
  for (const path of ["/admin/users", `/places/groups/${id}`]) {
    await page.goto(path);
    await expect(heading(page, "Not found")).toBeVisible();
  }
  await page.goto("/places");
  await expect(page.getByText("You manage no groups")).toBeVisible();
  await inspect(page, "places-empty");
  await page.getByRole("navigation", { name: "Kind" }).getByRole("link", { name: "Projects" }).click();
  await button(page, "New project").click();
  await page.getByLabel("Path").fill("notes");
  await button(page, "Create project").click();
  await expect(row(page, "@member")).toContainText("Owner");

  await page.goto("/account");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill("another-passphrase");
  await button(page, "Change password").click();
  await expect(page.getByText("Your password is changed")).toBeVisible();
  await inspect(page, "account");
  const sessions = await Promise.all([page.request, request].map((client) => client.get("/api/v1/session")));
  expect(sessions.map((reply) => reply.status())).toEqual([200, 401]);
});

test("single sign-on turns a stranger away, and brings a known person to the page that they asked for", async ({
  page,
}) => {
  const signInAs = async (subject) => {
    await page.context().clearCookies();
    await page.getByRole("link", { name: "Sign in with Staff ID" }).click();
    await page.getByLabel("Subject").fill(subject);
    await button(page, "Continue").click();
  };
  await page.goto("/account");
  await signInAs("stranger");
  await expect(page.getByText("No active account here belongs to that identity")).toBeVisible();
  await inspect(page, "sign-in-sso");
  await signInAs("known");
  await expect(page.getByRole("region", { name: "Profile" })).toContainText("federated@example.com");
});

test("the command line's link lets a locked-out user in as an admin", async ({ page, site }) => {
  await page.goto(site.recoveryLink);
  await page.getByLabel("New password").fill(PASSWORD);
  await button(page, "Set password and sign in").click();
  await expect(page.getByText("@locked-out · Admin")).toBeVisible();
});
