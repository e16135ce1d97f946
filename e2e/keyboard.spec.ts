import { expect, test } from "./support/fixtures";
import { button, checkbox, heading } from "./support/wizard";

test.use({ permissions: ["clipboard-read", "clipboard-write"] });

test("the wizard, and revoking, by keyboard alone", async ({ page, signIn, callWith }) => {
  const { keyboard } = page;
  async function tabTo(target) {
    await expect(target).toBeVisible();
    for (
      let presses = 0;
      presses < 80 && !(await target.evaluate((element) => element === document.activeElement));
      presses++
    )
      await keyboard.press("Tab");
    await expect(target).toBeFocused();
  }
  const press = async (target, key = "Enter") => tabTo(target).then(() => keyboard.press(key));

  await signIn("dev");
  await page.goto("/tokens");
  await press(page.getByRole("link", { name: "New token" }));
  await expect(page.getByLabel("Name", { exact: true })).toBeFocused();
  await keyboard.type("By keys");
  await press(page.getByRole("radio", { name: "30 days" }), "ArrowLeft");
  await expect(page.getByRole("radio", { name: "7 days" })).toBeChecked();
  await press(button(page, "Continue"));

  await expect(heading(page, "Where may it act?")).toBeFocused();
  await tabTo(page.getByLabel("Search groups and projects"));
  await keyboard.type("platform web");
  await expect(page.getByRole("list", { name: "Groups and projects" }).getByRole("listitem")).toHaveCount(1);
  await press(checkbox(page, "acme/platform/web"), "Space");
  await press(button(page, "Continue"));

  await press(page.getByRole("button", { name: /^CI\/CD/ }));
  await press(checkbox(page, "Job: Read"), "Space");
  await keyboard.press("Enter");
  await expect(heading(page, "Review")).toBeFocused();
  await press(button(page, "Create token"));
  await press(button(page, "Copy secret"));
  await expect(button(page, "Copied")).toBeVisible();
  const secret = await page.evaluate(() => navigator.clipboard.readText());
  expect((await callWith(secret, "GET /projects/acme%2Fplatform%2Fweb/jobs")).status).toBe(200);

  await press(page.getByRole("link", { name: "Done" }));
  await press(button(page, "Revoke By keys"));
  await expect(button(page, "Cancel")).toBeFocused();
  await press(button(page, "Revoke token"));
  await expect(page.getByText("This token is revoked")).toBeVisible();
  expect((await callWith(secret, "GET /projects/acme%2Fplatform%2Fweb/jobs")).status).toBe(401);
});
