import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";

test("outside operations show beside served ones, and are marked", async ({ page, signIn }) => {
  const api = await signIn("dev");
  const outside = (title) => page.getByRole("group").filter({ hasText: new RegExp(`^${title}`) });

  await page.goto("/permissions?search=push_code");
  await expect(outside("Git over HTTP")).toContainText(/Outside API.*\.git\/git-receive-pack/);
  await page.getByLabel("Operations").selectOption("For this server's API");
  await expect(page.getByText("No permission matches")).toBeVisible();
  await page.getByLabel("Operations").selectOption("For an outside API");
  await page.getByLabel("Search permissions").fill("code");
  await expect(page.getByText("Code: Download", { exact: true })).toBeVisible();
  await inspect(page, "outside-reference");

  await page.goto("/tokens/new?name=Outside&scope=dev/notes:run_job");
  await page.getByRole("button", { name: /Edit permissions/ }).click();
  await expect(outside("GitLab GraphQL")).toContainText(/2 operations.*JobPlay.*JobRetry/);
  if (process.env.SCREENSHOTS) await inspect(page, "outside-wizard");

  const { id } = await api.token("Outside", ["download_code", "update_work_item"]);
  await page.goto(`/tokens/${id}`);
  await expect(outside("Git over HTTP")).toContainText("git-upload-pack");
  await expect(outside("Git over HTTP")).not.toContainText("git-receive-pack");
  await expect(page.getByText("IssueSetWeight")).toBeHidden();
  if (process.env.SCREENSHOTS) await inspect(page, "outside-token");
  await outside("GitLab GraphQL").getByText("GitLab GraphQL").click();
  await expect(page.getByText("IssueSetWeight")).toBeVisible();
});
