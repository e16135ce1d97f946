import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button, checkbox, create, goOn, heading, pickPermission } from "./support/wizard";

const scope = (page, name) => page.getByRole("checkbox", { name: new RegExp(`^${name} `) });

test("GitLab's prefill URL opens the legacy form, which warns, and the token can later be narrowed", async ({
  page,
  signIn,
  callWith,
}) => {
  await signIn("dev");
  await page.goto(
    "/-/user_settings/personal_access_tokens?name=Old+tool&description=From+its+README&scopes=api,read_user,sudo,teleport",
  );
  await expect(page.getByText(/Left out.*sudo and teleport/)).toBeVisible();
  await button(page, "Edit scopes").click();
  await expect(page.getByText("With api, a leak of this token is as bad as")).toBeVisible();
  await expect(page.getByRole("checkbox")).toHaveCount(15);
  await inspect(page, "wizard-legacy");
  await scope(page, "api").uncheck();
  await scope(page, "read_api").check();
  await goOn(page, "Review");
  const { id, token, ...made } = await create(page);
  expect(made).toMatchObject({ name: "Old tool", description: "From its README", scopes: ["read_api", "read_user"] });
  await button(page, "Try it").click();
  await expect(page.getByText("200 Allowed")).toBeVisible();
  await button(page, "Copy secret").click();

  await page.goto(`/tokens/${id}/edit?step=access`);
  await button(page, "Make it fine-grained instead").click();
  await checkbox(page, "dev/notes").check();
  await goOn(page, "What may it do?");
  await pickPermission(page, "Job: Read");
  await goOn(page, "Review");
  await button(page, "Save changes").click();
  await expect(heading(page, "Old tool")).toBeVisible();
  expect((await callWith(token, "GET /projects/dev%2Fnotes/jobs")).status).toBe(200);
  expect((await callWith(token, "GET /projects/acme%2Fplatform%2Fapi/jobs")).body.reason).toBe("outside_boundary");
});

test("a maintainer makes a project token, which its other managers see and a guest does not", async ({
  page,
  signIn,
  callWith,
}) => {
  await signIn("dev");
  await page.goto("/tokens");
  await page.getByRole("link", { name: "Group and project", exact: true }).click();
  await expect(page.getByRole("link", { name: "New token" })).toHaveAttribute("href", /for=/);
  await page.getByRole("link", { name: "New token" }).click();
  await page.getByLabel("Name", { exact: true }).fill("Project bot");
  await expect(page.getByRole("list", { name: "Groups and projects" }).getByRole("listitem")).toHaveText([
    /acme\/platform\/api/,
    /acme\/platform\/web/,
    /dev\/notes/,
  ]);
  await page.getByRole("radio", { name: "acme/platform/api" }).check();
  await expect(page.getByLabel("The bot's role").getByRole("option")).toHaveText([
    "Guest",
    "Reporter",
    "Developer",
    "Maintainer",
  ]);
  await page.getByLabel("The bot's role").selectOption("Reporter");
  await inspect(page, "wizard-bot");
  await goOn(page, "Where may it act?");
  await expect(page.getByRole("list", { name: "Groups and projects" }).getByRole("listitem")).toHaveCount(1);
  await goOn(page, "What may it do?");
  await button(page, "Re-run CI").click();
  await expect(page.getByText("It needs the Developer role, and the bot is Reporter.")).toBeVisible();
  await goOn(page, "Review");
  const { id, token, ...made } = await create(page);
  expect(made).toMatchObject({ resource_type: "project", access_level: 20, granular: true });
  expect((await callWith(token, "GET /projects/acme%2Fplatform%2Fapi/jobs")).status).toBe(200);
  expect((await callWith(token, "GET /projects/acme%2Fplatform%2Fweb/jobs")).status).toBe(404);
  await button(page, "Copy secret").click();

  await signIn("root");
  await page.goto("/tokens?owner=places");
  await page.getByRole("link", { name: "Project bot" }).click();
  await expect(page.getByText("The bot of acme/platform/api (Reporter)")).toBeVisible();
  await expect(page.getByRole("listitem").filter({ hasText: ":job_id/retry" })).toContainText("Role too low");
  await signIn("visitor");
  await page.goto(`/tokens/${id}`);
  await expect(heading(page, "Not found")).toBeVisible();
  await page.goto("/tokens?owner=places");
  await expect(page.getByText("No group or project that you manage has a token")).toBeVisible();
});

test("a group token can be legacy, and is offered only the scopes that it may hold", async ({ page, signIn }) => {
  await signIn("root");
  await page.goto("/tokens/new?name=Pusher&for=acme&access_level=30&scopes=write_registry");
  await expect(page.getByText("write_registry does nothing without read_registry")).toBeVisible();
  await button(page, "Edit scopes").click();
  await expect(page.getByRole("checkbox")).toHaveCount(13);
  await scope(page, "read_registry").check();
  await goOn(page, "Review");
  expect(await create(page)).toMatchObject({
    resource_type: "group",
    access_level: 30,
    scopes: ["read_registry", "write_registry"],
  });
});

test("an admin switches fine-grained tokens and a feature off, and the wizard follows", async ({
  page,
  signIn,
  callWith,
}) => {
  const { token } = await (await signIn("dev")).token("Switched");
  await page.goto("/admin/settings");
  await expect(heading(page, "Not found")).toBeVisible();

  const api = await signIn("root");
  try {
    await page.goto("/admin/settings");
    await page.getByRole("radio", { name: "For chosen users" }).check();
    await page.getByRole("textbox", { name: "Chosen users" }).fill("root, nobody");
    await checkbox(page, "Container registry").uncheck();
    await inspect(page, "settings");
    await button(page, "Save").click();
    await button(page, "Save settings").click();
    await expect(page.getByText("nobody, who is not a user")).toBeVisible();
    await button(page, "Cancel").click();
    await page.getByRole("textbox", { name: "Chosen users" }).fill("root");
    await button(page, "Save").click();
    await expect(page.getByRole("alertdialog")).toContainText(
      /all users but root.*Container registry, for every token/,
    );
    await button(page, "Save settings").click();
    await expect(page.getByText("Saved", { exact: true })).toBeVisible();
    expect((await callWith(token, "GET /projects/acme%2Fplatform%2Fapi/jobs")).body.reason).toBe("feature_disabled");

    await signIn("dev");
    await page.goto("/tokens/new?name=Forced");
    await expect(scope(page, "read_api")).toBeVisible();
    await expect(scope(page, "read_registry")).toHaveCount(0);
  } finally {
    await signIn("root");
    await api("PUT /api/v1/admin/settings", { fine_grained_tokens: "on", features: { container_registry: true } });
  }
});
