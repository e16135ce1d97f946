import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";

const API = "/projects/acme%2Fplatform%2Fapi";
const WEB = "/projects/acme%2Fplatform%2Fweb";
const button = (within, name) => within.getByRole("button", { name, exact: true });
const region = (page, name) => page.getByRole("region", { name, exact: true });

test("a script's denials are mended in one step, from its link", async ({ page, signIn, callWith }) => {
  const { token } = await (await signIn("dev")).token("nightly report");
  const status = async (call) => (await callWith(token, call)).status;
  const link = (await callWith(token, `GET ${API}/pipelines`)).body.fix_url;
  const denied = [`GET ${WEB}/jobs`, `DELETE ${API}/labels/bug`, `DELETE ${API}/pipelines/1`];
  for (const call of denied) expect(await status(call)).toBe(403);

  await signIn("visitor");
  await page.goto(link);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("Not found");

  await signIn("dev");
  await page.goto(link);
  await expect(region(page, "What a permission cannot fix")).toContainText("is Maintainer, and this needs Owner");
  await expect(region(page, "The smallest change")).toContainText("From 127.0.0.1");
  await inspect(page, "fix");
  await page.getByRole("checkbox", { name: "Label: Delete on acme/platform/api" }).uncheck();
  await button(page, "Add 2 permissions").click();
  await expect(page.getByRole("heading", { name: "Added. Run your calls again" })).toBeFocused();
  expect([await status(`GET ${API}/pipelines`), await status(denied[0]), await status(denied[1])]).toEqual([
    200, 200, 403,
  ]);
  await expect(page.getByRole("checkbox")).not.toBeChecked();

  await page.getByRole("link", { name: "Open the token" }).click();
  await expect(page.getByRole("figure", { name: "Calls by day" })).toContainText("2 allowed, 5 denied");
  await inspect(page, "usage");
});

test("an admin proposes a shrink, and the owner applies it and undoes it", async ({ page, signIn, callWith }) => {
  const api = await signIn("dev");
  const { id, token } = await api("POST /user/personal_access_tokens", { name: "old deploy key", scopes: ["api"] });
  const status = async (call) => (await callWith(token, call)).status;
  await page.goto(`/tokens/${id}/shrink`);
  await expect(page.getByText("Not enough data")).toBeVisible();
  for (const call of [`GET ${API}/jobs`, `GET ${API}/pipelines`, "GET /user"]) expect(await status(call)).toBe(200);

  await signIn("root");
  await page.goto("/admin/tokens?search=old+deploy+key");
  await button(page, "Send proposal: old deploy key").click();
  await button(page.getByRole("alertdialog"), "Send").click();
  await expect(page.getByText("Proposal sent on")).toBeVisible();

  await signIn("dev");
  await page.goto(`/tokens/${id}/shrink`);
  await expect(page.getByText("none would fail")).toBeVisible();
  await expect(region(page, "Would hold")).toContainText("acme/platform/api");
  await inspect(page, "shrink");
  await button(page, "Make it fine-grained").click();
  await expect(page.getByRole("heading", { name: "It is fine-grained now" })).toBeFocused();
  expect([await status(`GET ${API}/jobs`), await status(`GET ${WEB}/jobs`)]).toEqual([200, 403]);

  await page.reload();
  await button(page, "Undo").click();
  await button(page.getByRole("alertdialog"), "Undo the shrink").click();
  await expect(page.getByRole("heading", { name: "The shrink is undone" })).toBeVisible();
  expect(await status(`GET ${WEB}/jobs`)).toBe(200);
});
