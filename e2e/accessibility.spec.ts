import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { installation } from "./support/server";
import { button, checkbox, create, goOn, heading, pickPermission, pickPlace, toAccess } from "./support/wizard";

test.describe.configure({ timeout: 240_000 });

test("the pages before sign-in", async ({ page }) => {
  const fresh = installation();
  try {
    await fresh.start();
    const pages = {
      setup: fresh.output.match(/http\S+setup\?code=\w+/)[0],
      "setup-refused": `${fresh.url}/setup`,
      "sign-in": "/sign-in",
      "not-found": "/nowhere",
    };
    for (const [name, url] of Object.entries(pages)) {
      await page.goto(url);
      await inspect(page, name);
    }
  } finally {
    await fresh.remove();
  }
});

test("each step of the wizard", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await page.getByRole("radio", { name: "A date" }).check();
  await button(page, "Continue").click();
  await inspect(page, "wizard-details");

  await toAccess(page, "Release bot");
  await checkbox(page, "acme/platform/api").check();
  await checkbox(page, "Your account").check();
  await inspect(page, "wizard-access");
  await button(page, "Add places with other permissions").click();
  await pickPlace(page.getByRole("group", { name: "Selection 2" }), "fleet");

  await goOn(page, "What may it do?");
  await button(page, "Re-run CI").click();
  await inspect(page, "wizard-permissions");
  await page.getByRole("tab", { name: "fleet" }).click();
  await pickPermission(page, "Pipeline: Delete");
  await inspect(page, "wizard-search");
  await page.getByRole("tab", { name: "Your account" }).click();
  await pickPermission(page, "User: Read");

  await goOn(page, "Review");
  await inspect(page, "wizard-review");
  await create(page);
  await button(page, "Try it").click();
  await expect(page.getByText("403 Refused")).toBeVisible();
  await inspect(page, "wizard-secret");

  await button(page, "Copy secret").click();
  await page.getByRole("link", { name: "Done" }).click();
  await expect(heading(page, "Release bot")).toBeVisible();
  await inspect(page, "token");
  await button(page, "Revoke Release bot").click();
  await inspect(page, "token-revoke");
});

test("the list, empty and full", async ({ page, signIn }) => {
  await signIn("newcomer");
  await page.goto("/tokens");
  await expect(page.getByText("You have no tokens yet")).toBeVisible();
  await inspect(page, "tokens-empty");

  const api = await signIn("root");
  for (let i = 0; i < 20; i++) await api.token(`Nightly ${i}`);
  await api.token("W".repeat(255), ["read_job", "run_job", "read_pipeline", "read_label", "delete_pipeline"]);
  await api(`POST /users/${(await api("GET /user")).id}/personal_access_tokens`, {
    name: "Old script",
    scopes: ["api"],
  });
  await page.goto("/tokens");
  await inspect(page, "tokens");
  await page.getByRole("link", { name: "Old script" }).click();
  await expect(heading(page, "Old script")).toBeVisible();
  await inspect(page, "token-legacy");
  await page.goto("/tokens/0");
  await expect(heading(page, "Not found")).toBeVisible();
  await inspect(page, "token-not-found");
});

test("the reference", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/permissions?category=ci_cd&served=1");
  await expect(heading(page, "Job")).toBeVisible();
  await inspect(page, "reference");
});
