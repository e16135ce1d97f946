import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button, checkbox, goOn, heading, pickPermission, pickPlace, revealSecret } from "./support/wizard";

const JOBS = "GET /projects/acme%2Fplatform%2Fapi/jobs";

test("rotating with an overlap shows the old secret's use, and can end it", async ({ page, signIn, callWith }) => {
  const old = await (await signIn("dev")).token("Rotating");
  await page.goto(`/tokens/${old.id}`);
  await button(page, "Rotate").click();
  await expect(page.getByRole("alertdialog")).toContainText("anything that uses the old secret can no longer");
  await inspect(page, "token-rotate");
  await page.getByLabel("The old secret").selectOption("Works for 1 more hour");
  await button(page, "Rotate token").click();
  const secret = await revealSecret(page);
  await button(page, "Copy secret").click();
  await page.getByRole("link", { name: "Done" }).click();
  await expect(page.getByText("Nothing has used it since the rotation. It stops in 59 minutes")).toBeVisible();

  expect((await callWith(old.token, JOBS)).status).toBe(200);
  await page.goto(`/tokens/${old.id}`);
  await expect(page.getByText(`The old secret, ending in ${old.token.slice(-4)}, is still in use`)).toBeVisible();
  await expect(page.getByText("last used just now, from 127.0.0.1")).toBeVisible();
  await expect(page.getByRole("region", { name: "About this token" })).toContainText(/Last used\s*just now/);
  await inspect(page, "token-overlap");
  await button(page, "End the overlap").click();
  await button(page, "Stop the old secret").click();
  await expect(page.getByRole("region", { name: "History" })).toContainText(
    /Overlap ended.*Rotated.*With an overlap.*Created/,
  );
  expect((await callWith(old.token, JOBS)).body.reason).toBe("revoked");
  expect((await callWith(secret, JOBS)).status).toBe(200);

  await page.goto("/tokens?search=Rotating");
  await expect(page.getByRole("rowheader")).toHaveText([`Rotating…${secret.slice(-4)}`]);
});

test("an edit shows before and after, and keeps the secret", async ({ page, signIn, callWith }) => {
  const { id, token } = await (await signIn("dev")).token("Edited", ["read_job", "read_label"]);
  await page.goto(`/tokens/${id}`);
  await page.getByRole("link", { name: "Edit", exact: true }).click();
  await expect(page.getByText("Nothing is changed yet")).toBeVisible();
  await page.getByRole("button", { name: /Edit access/ }).click();
  await button(page, "Add places with other permissions").click();
  await pickPlace(page.getByRole("group", { name: "Selection 2" }), "dev/notes");
  await button(page, "Limit addresses and rate").click();
  await page.getByLabel("Allowed addresses").fill("127.0.0.1/8, 300.1.1.1");
  await button(page, "Continue").click();
  await expect(page.getByText("“300.1.1.1” is not an IP address or a CIDR range.")).toBeVisible();
  await page.getByLabel("Allowed addresses").fill("127.0.0.1/8, 2001:db8::/32");
  await goOn(page, "What may it do?");
  await checkbox(page, "Job: Read").uncheck();
  await page.getByRole("tab", { name: "dev/notes" }).click();
  await pickPermission(page, "Pipeline: Read");
  await goOn(page, "Review");

  await expect(page.getByRole("table", { name: "Changes" }).getByRole("row")).toHaveText([
    "What changesBeforeAfter",
    "Addressesremoved: Anyadded: 127.0.0.0/8, 2001:db8::/32",
    "acme/platform/apiremoved: Job: ReadLabel: ReadLabel: Read",
    "dev/notesNothingadded: Pipeline: Read",
  ]);
  await inspect(page, "edit-review");
  await button(page, "Save changes").click();
  await expect(page.getByRole("region", { name: "History" })).toContainText("Changed its grant and addresses.");
  expect((await callWith(token, JOBS)).body.reason).toBe("missing_permission");
  expect((await callWith(token, "GET /projects/dev%2Fnotes/pipelines")).status).toBe(200);
});

test("an edit on a stale copy is refused, even after a reload", async ({ page, signIn }) => {
  const api = await signIn("dev");
  const { id } = await api.token("Contested");
  await page.goto(`/tokens/${id}/edit`);
  await page.getByLabel("Name", { exact: true }).fill("Mine");
  await api(`PATCH /api/v1/tokens/${id}`, { name: "Theirs" });
  await button(page, "Review").click();
  await button(page, "Save changes").click();
  await expect(page.getByText("The token has changed since you began")).toBeVisible();
  await page.reload();
  await button(page, "Save changes").click();
  await button(page, "Start from it as it is").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Theirs");
});

test("pausing stops a token until it is resumed", async ({ page, signIn, callWith }) => {
  const { id, token } = await (await signIn("dev")).token("Resting");
  await page.goto(`/tokens/${id}`);
  await button(page, "Pause").click();
  await button(page, "Pause token").click();
  await expect(page.getByText("This token is paused")).toBeVisible();
  expect((await callWith(token, JOBS)).body.reason).toBe("paused");
  await button(page, "Resume").click();
  await button(page, "Resume token").click();
  await expect(button(page, "Pause")).toBeVisible();
  expect((await callWith(token, JOBS)).status).toBe(200);
});

test("a stranger revokes a leaked secret, and its history says so", async ({ page, signIn, callWith }) => {
  const { id, token } = await (await signIn("dev")).token("Leaky");
  await page.context().clearCookies();
  await page.goto("/sign-in");
  await page.getByRole("link", { name: "Report a leaked token" }).click();
  await page.getByLabel("The secret").fill(token.slice(0, -1));
  await button(page, "Revoke it").click();
  await expect(page.getByText("cut off")).toBeVisible();
  await page.getByLabel("The secret").fill(` ${token} `);
  await button(page, "Revoke it").click();
  await expect(page.getByText("It is revoked")).toBeVisible();
  await inspect(page, "leak");
  expect((await callWith(token, JOBS)).body.reason).toBe("revoked");

  await signIn("dev");
  await page.goto(`/tokens/${id}`);
  await expect(heading(page, "Leaky")).toBeVisible();
  await expect(page.getByText("Its secret was reported as leaked.")).toBeVisible();
});

test("revoking from a page that predates a rotation revokes the successor too", async ({ page, signIn, callWith }) => {
  const api = await signIn("dev");
  const { id } = await api.token("Overtaken");
  await page.goto(`/tokens/${id}`);
  await button(page, "Revoke Overtaken").click();
  await page.waitForLoadState("networkidle");
  const successor = await api(`POST /personal_access_tokens/${id}/rotate`);
  await button(page, "Revoke token").click();
  await expect(page.getByText("This token is revoked")).toBeVisible();
  expect((await callWith(successor.token, JOBS)).body.reason).toBe("revoked");
});
