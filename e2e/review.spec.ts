import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";

test.describe.configure({ mode: "serial" });

const DOCK = "harbor/dock";
const FORMULA = "=1+1 <b>dock</b>";
const made = {};

const rowOf = (page, name) => page.getByRole("row").filter({ has: page.getByRole("rowheader", { name }) });
const choose = (page, name) => page.getByRole("checkbox", { name: `Select ${name}` }).check();
const answer = (page, text) => expect(page.getByRole("status").filter({ hasText: text })).toBeVisible();

/** The dialog closes once the server has answered. Until then it hides the rows, so their absence would prove nothing. */
async function confirm(page, name) {
  await page.getByRole("alertdialog").getByRole("button", { name, exact: true }).click();
  await expect(page.getByRole("alertdialog")).toBeHidden();
}

test("a member finds none of the pages", async ({ page, signIn, callWith }) => {
  const api = await signIn("deckhand");
  const [dock, diary, harbor] = [
    await api("GET /projects/harbor%2Fdock"),
    await api("GET /projects/deckhand%2Fdiary"),
    await api("GET /groups/harbor"),
  ];
  const on = (key, { id }, ...permissions) => ({ access: "selected_memberships", [key]: [id], permissions });
  const create = (name, grant) => api("POST /user/personal_access_tokens", { name, ...grant });
  made.pusher = await create("dock pusher", {
    description: "Publishes the release notes",
    granular_scopes: [on("project_ids", dock, "push_code", "read_project"), on("project_ids", diary, "read_project")],
  });
  made.legacy = await create(FORMULA, { scopes: ["api"] });
  await create("dock sweeper", { granular_scopes: [on("group_ids", harbor, "delete_label")] });
  expect((await callWith(made.pusher.token, `GET /projects/${dock.id}/jobs`)).status).toBe(403);

  for (const path of ["/admin", "/admin/tokens", "/admin/tokens?group_id=harbor", "/admin/audit"]) {
    await page.goto(path);
    await expect(page.getByRole("heading", { name: "Not found" })).toBeVisible();
  }
});

test("a group's owner learns who can push, sees only their part, and shuts a token out", async ({
  page,
  signIn,
  callWith,
}) => {
  await signIn("warden");
  await page.goto("/admin/audit");
  await expect(page.getByRole("heading", { name: "Not found" })).toBeVisible();
  await page.goto("/admin?choose=");
  await inspect(page, "review-groups");
  await page.goto("/admin");
  await expect(page).toHaveURL("/admin?group_id=harbor");
  await expect(rowOf(page, "dock sweeper")).toContainText("It holds Label: Delete on everything in harbor.");
  await inspect(page, "review-overview");
  await choose(page, "dock sweeper");
  await page.getByRole("button", { name: "Mark reviewed" }).click();
  await confirm(page, "Mark reviewed");
  await expect(rowOf(page, "dock sweeper")).toHaveCount(0);

  await page.getByRole("link", { name: "Missing permission 1" }).click();
  await expect(page.getByRole("rowheader")).toHaveText([/dock pusher/]);
  await page.getByRole("link", { name: "Inventory", exact: true }).last().click();
  await expect(rowOf(page, "dock sweeper")).toContainText("Reviewed by @warden");
  await page.getByLabel("In this project or group").fill(DOCK);
  await page.getByLabel("Which tokens can").selectOption({ label: "Code: Push" });
  await answer(page, `can use Code: Push in ${DOCK}`);
  await expect(rowOf(page, "@deckhand · Developer")).toHaveCount(2);
  expect(await page.content()).not.toContain("diary");

  await choose(page, "dock pusher");
  await expect(page.getByRole("button", { name: /^Revoke/ })).toHaveCount(0);
  await inspect(page, "review-inventory");
  await page.getByRole("button", { name: "Shut out 1 token" }).click();
  await page.getByLabel("Reason (optional)").fill("Releases go through CI");
  await confirm(page, "Shut out");
  await expect(rowOf(page, "dock pusher")).toHaveCount(0);
  const status = async (path) =>
    (await callWith(made.pusher.token, `GET /projects/${encodeURIComponent(path)}`)).status;
  expect([await status(DOCK), await status("deckhand/diary")]).toEqual([403, 200]);

  await page.getByLabel("Also those that are paused").check();
  await expect(rowOf(page, "dock pusher")).toContainText("Shut out of harbor. Releases go through CI");
  await page.getByRole("button", { name: /^Let back in/ }).click();
  await confirm(page, "Let back in");
  await expect(rowOf(page, "dock pusher")).not.toContainText("Shut out");
  expect(await status(DOCK)).toBe(200);
});

test("an admin exports and revokes with a reason, which the log and the owner both show", async ({ page, signIn }) => {
  await signIn("root");
  await page.goto("/admin/tokens?owner=deckhand&reaches=no/where");
  await expect(page.getByText("reaches names no group or project")).toBeVisible();
  await page.getByLabel("In this project or group").fill("");
  await page.getByRole("button", { name: "Show tokens" }).click();
  await answer(page, "3 tokens");
  await expect(rowOf(page, "dock pusher")).toContainText("deckhand/diary");
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export CSV" }).click();
  const rows = parse(readFileSync(await (await download).path()), { bom: true, columns: true });
  expect(rows.map(({ name }) => name)).toEqual(["dock pusher", `'${FORMULA}`, "dock sweeper"]);

  await choose(page, FORMULA);
  await choose(page, "dock sweeper");
  await page.getByRole("button", { name: "Revoke 2 tokens" }).click();
  await page.getByRole("alertdialog").getByRole("button", { name: "Revoke", exact: true }).click();
  await expect(page.getByRole("alertdialog")).toContainText("reason is empty");
  await page.getByRole("alertdialog").getByLabel("Reason").fill("Too broad for the harbor");
  await confirm(page, "Revoke");
  await answer(page, "Revoked 2 tokens. 1 token");

  await page.goto("/admin/audit");
  await page.getByRole("searchbox").fill("broad harbor revoked");
  await answer(page, "2 events");
  const event = page.getByRole("listitem").filter({ hasText: FORMULA });
  await event.getByText("Before and after").click();
  await expect(event).toContainText("@root");
  await expect(event.getByRole("cell", { name: "Too broad for the harbor" })).toBeVisible();
  await inspect(page, "review-audit");

  await signIn("deckhand");
  await page.goto(`/tokens/${made.legacy.id}`);
  await answer(page, "Why @root revoked itToo broad for the harbor");
  await expect(page.getByRole("region", { name: "History" })).toContainText("Too broad for the harbor");
});
