import { expect, test } from "./support/fixtures";
import { button, create, heading, summary } from "./support/wizard";

test("a token named <script> stays text on every page", async ({ page, signIn }) => {
  const name = `<script>window.ran=1</script><img src=x onerror="window.ran=1">`;
  await signIn("dev");
  await page.goto(`/tokens/new?${new URLSearchParams({ name, description: name, scope: "dev/notes:read_job" })}`);
  await expect(summary(page)).toContainText(name);
  const { id } = await create(page);
  await expect(heading(page, `“${name}” is ready`)).toBeVisible();
  await button(page, "Copy secret").click();

  for (const path of [`/tokens/${id}`, `/tokens?search=${encodeURIComponent(name)}`]) {
    await page.goto(path);
    await expect(page.getByRole("main").getByText(name, { exact: true }).first()).toBeVisible();
    await button(page, `Revoke ${name}`).click();
    await expect(heading(page, `Revoke “${name}”?`)).toBeVisible();
    expect(await page.evaluate(() => [window.ran, document.images.length])).toEqual([undefined, 0]);
  }
});

test("the list filters, searches, sorts and pages, all in the URL", async ({ page, signIn, callWith }) => {
  const api = await signIn("collector");
  const tokens = [];
  for (let i = 10; i < 35; i++) tokens.push(await api.token(`Job ${i}`));
  await api.token("Soon", ["read_job"], { expires_at: new Date(Date.now() + 3 * 86_400_000).toISOString() });
  await callWith(tokens[0].token, "GET /personal_access_tokens/self");
  const names = page.getByRole("rowheader").getByRole("link");
  const counter = (text) => page.getByRole("group", { name: "Filter by status" }).getByRole("button", { name: text });

  await page.goto("/tokens");
  await expect(counter("Active 26")).toHaveAttribute("aria-pressed", "true");
  await expect(counter("Unused 25")).toBeVisible();
  await page.getByLabel("Sort").selectOption("name_asc");
  await button(page, "Next").click();
  await expect(page).toHaveURL(/\?sort=name_asc&page=2$/);
  await page.reload();
  await expect(names).toHaveText(["Job 30", "Job 31", "Job 32", "Job 33", "Job 34", "Soon"]);

  await page.getByLabel("Search tokens by name").fill("job 10");
  await expect(page).toHaveURL(/\?search=job\+10&sort=name_asc$/);
  await expect(page.getByRole("row", { name: /Job 10/ })).toContainText(
    /acme\/platform\/api.*Job: Read.*(just now|minute)/,
  );
  await counter("Expiring soon 1").click();
  await button(page, "Clear the search").click();
  await expect(page.getByLabel("Search tokens by name")).toHaveValue("");
  await expect(names).toHaveText(["Soon"]);

  await button(page, "Revoke Soon").click();
  await button(page, "Revoke token").click();
  await expect(page.getByText("No token here is expiring soon")).toBeVisible();
  await page.route("**/pages/tokens*", (route) => route.abort(), { times: 1 });
  await counter("Revoked 1").click();
  await button(page, "Try again").click();
  await expect(names).toHaveText(["Soon"]);

  await page.goto("/tokens?status=bogus&page=-1&sort=%00");
  await expect(names).toHaveCount(20);
});

test("someone else's token has no page", async ({ page, signIn }) => {
  const { id } = await (await signIn("dev")).token("Private to dev");
  await signIn("visitor");
  for (const path of [`/tokens/${id}`, `/tokens/new?from=${id}`, "/tokens/nonsense"]) {
    await page.goto(path);
    await expect(heading(page, "Not found")).toBeVisible();
    expect(await page.content()).not.toContain("Private to dev");
  }
});

test("the reference finds a permission by its endpoint, and keeps the search in the URL", async ({ page, signIn }) => {
  await signIn("visitor");
  await page.goto("/permissions");
  await page.getByLabel("Search permissions").fill("POST /projects/:id/jobs/:job_id/cancel");
  await expect(page).toHaveURL(/search=POST/);
  await page.reload();
  await expect(page.getByRole("status")).toHaveText("1 permission");
  await expect(page.getByRole("region", { name: "Best matches first" })).toContainText(
    /Job: Update.*update_job.*cancel_job/,
  );
  await page.getByLabel("Boundary").selectOption("user");
  await button(page, "Clear the filters").click();
  await expect(page.getByRole("status")).toHaveText(/^2\d\d permissions$/);
});
