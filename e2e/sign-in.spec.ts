import { expect, PASSWORD, test } from "./support/fixtures";
import { button, heading } from "./support/wizard";

async function submit(page, password) {
  await page.getByLabel("Username or email").fill("visitor");
  await page.getByLabel("Password").fill(password);
  await button(page, "Sign in").click();
}

test("signing in and out", async ({ page }) => {
  await page.goto("/permissions");
  await submit(page, "not-the-password");
  await expect(page.getByText("do not match an active account")).toBeVisible();
  await submit(page, PASSWORD);
  await expect(heading(page, "Permissions")).toBeVisible();
  await button(page, "Sign out").click();
  await expect(heading(page, "Sign in")).toBeVisible();
  await page.goto("/tokens");
  await expect(heading(page, "Sign in")).toBeVisible();
});

test("sign-in works under the name localhost too, and leads to no other site", async ({ page, server }) => {
  const origin = server.url.replace("127.0.0.1", "localhost");
  await page.goto(`${origin}/sign-in?next=//elsewhere.invalid/`);
  await submit(page, PASSWORD);
  await expect(page).toHaveURL(`${origin}/tokens`);
});

test("a malformed escape in a page's URL is a 400", async ({ request }) => {
  expect((await request.get("/tokens/%ZZ")).status()).toBe(400);
});
