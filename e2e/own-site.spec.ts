import { execSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, PASSWORD, watchful as test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { installation } from "./support/server";
import { button, checkbox, create, pickPermission, toAccess } from "./support/wizard";

const PAGES = readdirSync(join(import.meta.dirname, "../app/(signed-in)"), { recursive: true })
  .filter((file) => file.endsWith("page.tsx"))
  .map(
    (file) =>
      `/${file
        .replace(/\/?page\.tsx$/, "")
        .replace("[kind]", "groups")
        .replace("[id]", "1")}`,
  );

const folder = join(tmpdir(), `scopewright-own-${process.pid}`);
// This file visits every page, so each is also seen on the embedded engine.
const server = installation({ SCOPEWRIGHT_CONFIG: folder }, { embedded: true });
test.afterAll(() => server.remove().then(() => rmSync(folder, { recursive: true, force: true })));

/** All that a person reads or hears, shown or folded away. Code is the wire format, which keeps our words. */
function proseOf() {
  const page = document.body.cloneNode(true);
  for (const code of page.querySelectorAll("script, code, pre, textarea, .font-mono")) code.remove();
  const texts = [document.title];
  const walker = document.createTreeWalker(page, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) texts.push(walker.currentNode.data);
  for (const name of ["aria-label", "aria-description", "placeholder", "title"])
    for (const element of page.querySelectorAll(`[${name}]`)) texts.push(element.getAttribute(name));
  return texts;
}

const STRAY = /(?<![\w/.])(sub)?(group|project)s?(?![\w/])|\ba organization|\ban workspace/i;

test("a folder from init gives an installation with only its own permissions, in its own words", async ({ page }) => {
  test.slow();
  const isInOwnWords = async (where) => {
    await expect(page.locator("h1"), where).toHaveText(/^(?!Not found|This page did not load)./);
    expect
      .soft(
        (await page.evaluate(proseOf)).filter((text) => STRAY.test(text)),
        where,
      )
      .toEqual([]);
  };
  const visit = async (path) => {
    await page.goto(server.url + path);
    await isInOwnWords(path);
  };
  const api = async (call, data) => {
    const [method, path] = call.split(" ");
    const response = await page.request.fetch(server.url + path, { method, data, headers: { Origin: server.url } });
    expect(response.ok(), await response.text()).toBe(true);
  };

  await server.run("init");
  await expect(server.run("init")).rejects.toThrow("already has authz");
  await server.start();
  await expect.poll(() => server.output).toMatch(/\/setup\S+\n/);
  await visit(server.output.match(/\/setup\S+/)[0]);
  await expect(page.getByRole("checkbox")).toHaveCount(0);
  await page.getByLabel("Username").fill("root");
  await page.getByLabel("Email").fill("root@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Create admin").click();
  await expect(page.getByText("You have no tokens yet")).toBeVisible();
  for (const path of ["/tokens?owner=places", "/places?type=project", "/places"]) await visit(path);
  await expect(page).toHaveTitle(/^Organizations and workspaces/);
  await button(page, "New organization").click();
  await isInOwnWords("a new place");

  await api("PUT /api/v1/directory/groups/o", { path: "acme" });
  await api("PUT /api/v1/directory/projects/w", { path: "design", parent: "o" });
  await visit("/tokens/new");
  await toAccess(page, "notes reader");
  await page.getByLabel("Search organizations and workspaces").fill("acme/design");
  await checkbox(page, "acme/design").check();
  await isInOwnWords("access");
  await button(page, "Continue").click();
  await expect(page.getByLabel("Search permissions")).toBeVisible();
  await isInOwnWords("permissions");
  if (process.env.SCREENSHOTS) await inspect(page, "own-permissions");
  const { categories } = await (await page.request.get(`${server.url}/api/v1/catalog`)).json();
  expect(categories.map(({ name }) => name)).toEqual(["Notes", "Token Management"]);
  await pickPermission(page, "Note: Read");
  await button(page, "Continue").click();
  await expect(button(page, "Create token")).toBeVisible();
  await isInOwnWords("review");
  await create(page);

  await button(page, "Try it").click();
  await expect(page.getByText("Allowed Ask about “List notes”")).toBeVisible();
  await expect(page.getByText("Refused Ask about “Write a note”")).toBeVisible();
  await isInOwnWords("secret");
  if (process.env.SCREENSHOTS) await inspect(page, "own-secret");
  await button(page, "Reveal").click();
  const line = await page.getByTestId("curl").locator("code").innerText();
  expect(JSON.parse(execSync(`${line} --silent`))).toMatchObject({ allowed: true });
  await button(page, "Copy secret").click();
  page.on("dialog", (dialog) => dialog.accept());

  await api("POST /api/v4/groups/acme/access_tokens", { name: "bot", scopes: ["api"], access_level: 40 });
  await api("PUT /api/v1/groups/acme/rules", { require_approval: true, forbid_legacy: true });
  const inGroup = [
    "/admin?group_id=acme",
    "/admin/tokens?group_id=acme",
    "/admin/rules?tree=1",
    "/admin/approvals?tree=1",
  ];
  for (const path of [...PAGES, ...inGroup, "/tokens/2", "/tokens/new?for=", "/places/projects/2"]) {
    await visit(path);
    if (process.env.SCREENSHOTS && /^\/(places|console|admin\/(tokens|settings))$/.test(path))
      await inspect(page, `own${path.replaceAll("/", "-")}`);
  }

  writeFileSync(join(folder, "site.yml"), "management: package\nwords: { group: team, project: app }\n");
  await api("POST /api/v1/admin/catalog/reload");
  await visit("/places?type=project");
  await expect(page.getByRole("link", { name: "Teams and apps" })).toBeVisible();
  await button(page, "New app").click();
  await expect(page.getByLabel("Search teams").last()).toBeVisible();
});
