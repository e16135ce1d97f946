import { expect, PASSWORD, test } from "./support/fixtures";
import { button, create, heading, summary } from "./support/wizard";

test("a link survives sign-in, flags what it does not know, and creates nothing", async ({ page }) => {
  await page.goto(
    "/tokens/new?name=Linked&expires_in=7&scope=acme/platform/api,root/secret,no/such:read_job,fly_plane&colour=red",
  );
  await page.getByLabel("Username or email").fill("dev");
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Sign in").click();

  await expect(heading(page, "Review")).toBeVisible();
  await expect(page.getByText("No group or project that you can see is at root/secret and no/such.")).toBeVisible();
  await expect(page.getByText(/Left out.*fly_plane/)).toBeVisible();
  await expect(page.getByText(/mean nothing here: colour/)).toBeVisible();
  await expect(summary(page)).toContainText(/On acme\/platform\/api\s*Read jobs/);
  expect(await (await page.request.get("/api/v4/personal_access_tokens?search=Linked")).json()).toEqual([]);
});

test("the review's link, and Duplicate, each give the same grant again", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new?name=A+%26+B&scope=acme/platform,dev/notes:read_group,read_label&scope=@user:read_user");
  const link = await page.getByText(/^http.*tokens\/new/).innerText();
  const first = await create(page);
  expect(first.granular_scopes.map((scope) => scope.permissions)).toEqual([
    ["read_group", "read_label"],
    ["read_label"],
    ["read_user"],
  ]);
  const same = { name: "A & B", granular_scopes: first.granular_scopes };

  await button(page, "Copy secret").click();
  await page.goto(link);
  expect(await create(page)).toMatchObject(same);

  await button(page, "Copy secret").click();
  await page.getByRole("link", { name: "Done" }).click();
  await page.getByRole("link", { name: "Duplicate" }).click();
  expect(await create(page)).toMatchObject(same);
});
