import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button, heading } from "./support/wizard";

test("an owner hears that an admin revoked their token", async ({ page, signIn }) => {
  const { id } = await (await signIn("visitor")).token("Noticed");
  await page.goto("/notices");
  await expect(page.getByText("No notices here")).toBeVisible();
  await (await signIn("root"))(`DELETE /personal_access_tokens/${id}`);

  await signIn("visitor");
  await page.goto("/notices");
  await expect(page.getByText("It was revoked by @root")).toBeVisible();
  await page.reload();
  await expect(page.getByRole("link", { name: "Notices 1 unread" })).toBeVisible();
  await inspect(page, "notices");
  await button(page, "Mark as read").click();
  await expect(page.getByRole("link", { name: "Notices", exact: true })).toBeVisible();
  await page.getByRole("link", { name: "“Noticed” was revoked" }).click();
  await expect(heading(page, "Noticed")).toBeVisible();

  await page.setViewportSize({ width: 390, height: 844 });
  await button(page, "Menu").click();
  await page.getByRole("link", { name: "Console" }).click();
  await expect(heading(page, "Console")).toBeVisible();
  await expect(page.getByRole("navigation", { name: "Main" })).toBeHidden();
});
