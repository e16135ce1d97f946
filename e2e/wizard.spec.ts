import { expect, test } from "./support/fixtures";
import {
  button,
  checkbox,
  create,
  goOn,
  heading,
  pickPermission,
  pickPlace,
  summary,
  toAccess,
} from "./support/wizard";

const READY = "/tokens/new?name=Ready&scope=acme/platform/api:read_job";

test("one token writes here, only reads there, and reads the account", async ({ page, signIn, callWith }) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await toAccess(page, "Mixed");
  await pickPlace(page, "acme/platform/api");
  await button(page, "Add places with other permissions").click();
  await pickPlace(page.getByRole("group", { name: "Selection 2" }), "acme/platform/web");
  await checkbox(page, "Your account").check();
  await goOn(page, "What may it do?");

  await button(page, "Re-run CI").click();
  await button(page, "Continue").click();
  await expect(page.getByText("Choose at least one permission for acme/platform/web")).toBeVisible();
  await expect(page.getByRole("tab", { selected: true })).toContainText("acme/platform/web");
  await pickPermission(page, "Job: Read");
  await page.getByRole("tab", { name: "Your account" }).click();
  await pickPermission(page, "User: Read");
  await goOn(page, "Review");
  const { token, granular_scopes } = await create(page);

  expect(granular_scopes.map((scope) => scope.permissions)).toEqual([
    ["read_job", "run_job"],
    ["read_job"],
    ["read_user"],
  ]);
  for (const [project, status] of [
    ["api", 201],
    ["web", 403],
  ]) {
    const jobs = `/projects/acme%2Fplatform%2F${project}/jobs`;
    const failed = (await callWith(token, `GET ${jobs}`)).body.find((job) => job.status === "failed");
    expect((await callWith(token, `POST ${jobs}/${failed.id}/retry`)).status).toBe(status);
  }
  expect((await callWith(token, "GET /user")).body.username).toBe("dev");
});

test("Back, a reload and a failed submit lose nothing", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await button(page, "Continue").click();
  await expect(page.getByText("Give the token a name.")).toBeVisible();
  await toAccess(page, "Kept");
  await pickPlace(page, "dev/notes");
  await goOn(page, "What may it do?");
  await pickPermission(page, "Label: Read");
  await page.reload();
  await expect(checkbox(page, "Label: Read")).toBeChecked();
  const pageLoads = [];
  page.on("request", (request) => request.url().includes("/tokens/new") && pageLoads.push(request.url()));
  await page.goBack();
  await expect(button(page, "Remove dev/notes")).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Kept");

  await button(page, "Review").click();
  await page.route("**/personal_access_tokens", (route) => route.abort(), { times: 1 });
  await button(page, "Create token").click();
  await expect(page.getByText("The token was not created")).toBeVisible();
  expect(await create(page)).toMatchObject({ name: "Kept", granular_scopes: [{ permissions: ["read_label"] }] });
  expect(pageLoads).toEqual([]);
});

test("a step whose code cannot be fetched says so, creates nothing and loses nothing", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await page.getByLabel("Name", { exact: true }).fill("Cut off");
  await page.route("**/_next/static/**", (route) => route.abort());
  await button(page, "Paste your calls").click();
  await expect(page.getByText("The paste panel did not load")).toBeVisible();
  await goOn(page, "Where may it act?");
  await pickPlace(page, "dev/notes");
  await goOn(page, "What may it do?");
  await expect(page.getByText("This step did not load")).toBeVisible();
  await expect(button(page, "Continue")).toBeDisabled();
  await page.goBack();
  await expect(button(page, "Remove dev/notes")).toBeVisible();
  await page.goForward();

  await page.unrouteAll();
  await button(page, "Try again").first().click();
  await button(page, "Paste your calls").click();
  await button(page, "Close").click();
  // A long category is drawn a few rows at a time, and must end up whole.
  const category = page.getByRole("button", { name: /^CI\/CD/ });
  await category.click();
  const actions = page.getByRole("region", { name: /^CI\/CD/ }).getByRole("checkbox");
  await expect(actions).toHaveCount(Number((await category.innerText()).match(/0 of (\d+)/)[1]));
  await checkbox(page, "Job: Read").check();
  await goOn(page, "Review");
  await expect(page.getByRole("region", { name: /Would this work/ })).toBeVisible();

  // From here on, the secret must not depend on another download.
  await page.route("**/_next/static/**", (route) => route.abort());
  expect(await create(page)).toMatchObject({ name: "Cut off", granular_scopes: [{ permissions: ["read_job"] }] });
});

test("a change of boundary names the choice that it drops, and can be undone", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new?name=Dropped&scope=acme:read_group,read_job");
  await page.getByRole("button", { name: /Edit access/ }).click();
  await page.getByRole("radio", { name: "Your personal projects" }).check();
  await expect(page.getByText("No longer chosen: Group: Read.")).toBeVisible();
  await expect(summary(page)).not.toContainText("Read groups");
  await button(page, "Undo").click();
  await expect(summary(page)).toContainText(/everything in acme\s*Read groups\s*Read jobs/);
});

test("the picker pages and searches 10,000 projects on the server, and hides others' projects", async ({
  page,
  signIn,
}) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await toAccess(page, "Fleet");
  const rows = page.getByRole("list", { name: "Groups and projects" }).getByRole("listitem");
  await expect(page.getByText("20 of 10,006")).toBeVisible();
  await button(page, "Show more").click();
  await expect(rows).toHaveCount(40);
  await page.getByLabel("Search groups and projects").fill("service-9876");
  await expect(rows).toHaveText([/fleet\/service-9876.*Developer/]);
  await page.getByLabel("Search groups and projects").fill("root/secret");
  await expect(page.getByText("Nothing that you can see matches")).toBeVisible();
});

test("the permissions step finds, explains and warns", async ({ page, signIn }) => {
  await signIn("visitor");
  await page.goto("/tokens/new?name=Explained&scope=acme/platform/api:");
  const search = page.getByLabel("Search permissions");
  await search.fill("POST https://example.com/api/v4/projects/7/jobs/12/retry");
  await expect(page.getByRole("list", { name: "Matching permissions" }).getByRole("checkbox")).toHaveCount(1);
  await checkbox(page, "Job: Run").check();
  await expect(page.getByText("It needs the Developer role, and you are Guest on acme/platform/api")).toBeVisible();

  await search.fill("delete_terraform_state");
  await expect(checkbox(page, "Terraform State: Delete")).toHaveAccessibleDescription(
    "Destructive. Unlocks 1 operation here.",
  );
  await search.fill("read_user");
  await expect(checkbox(page, "User: Read")).toHaveCount(0);
  await expect(page.getByText(/These match too.*User: Read \(user/)).toBeVisible();

  await search.fill("");
  await expect(page.getByRole("button", { name: /CI\/CD 1 of \d+/ })).toBeVisible();
  await checkbox(page, "Selected only").check();
  await expect(page.getByRole("list", { name: "Matching permissions" }).getByRole("checkbox")).toHaveCount(1);
});

test("leaving an uncopied secret warns: by a link, by Back and by closing", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto(READY);
  await create(page);
  await page.getByRole("link", { name: "Permissions" }).click();
  await button(page, "Stay and copy it").click();
  await page.evaluate(() => history.back());
  await button(page, "Stay and copy it").click();
  await expect(button(page, "Copy secret")).toBeVisible();

  const asked = page.waitForEvent("dialog");
  await page.close({ runBeforeUnload: true });
  expect((await asked).type()).toBe("beforeunload");
  await (await asked).dismiss();

  await page.getByRole("link", { name: "Done" }).click();
  await button(page, "Leave anyway").click();
  await expect(heading(page, "Ready")).toBeVisible();
  await page.goBack();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("");
});
