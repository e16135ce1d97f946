import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test as base, expect, PASSWORD } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { installation } from "./support/server";

const config = join(tmpdir(), `scopewright-e2e-config-${process.pid}`);
const job = (action) => join(config, `authz/permission_groups/assignable_permissions/ci_cd/job/${action}.yml`);

// Its own server, since it changes the catalog.
const test = base.extend({
  server: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      cpSync(join(import.meta.dirname, "../config"), config, { recursive: true });
      const server = installation({ SCOPEWRIGHT_CONFIG: config });
      await server.import({
        users: [{ username: "root", admin: true, password: PASSWORD }],
        groups: [{ path: "acme" }, { path: "acme/platform" }],
        projects: [{ path: "acme/platform/api" }],
      });
      await use(await server.start());
      await server.remove();
      rmSync(config, { recursive: true });
    },
    { scope: "worker", timeout: 180_000 },
  ],
});

test("an admin follows a rename, a refused reload, a vanished name and a widening", async ({
  page,
  server,
  signIn,
}) => {
  const api = await signIn("root");
  const { id } = await api.token("Nightly", ["read_job", "run_job", "delete_job"]);
  await api("PUT /api/v1/groups/acme/rules", { require_approval: true, forbidden_permissions: ["delete_job"] });
  const section = (name) => page.getByRole("region", { name });
  const reload = () => page.getByRole("button", { name: "Reload" }).click();
  await page.goto("/admin/catalog");
  await expect(section("Vanished names")).toContainText("No live token holds one");
  if (process.env.SCREENSHOTS) await inspect(page, "catalog-empty");

  await server.run("catalog", "rename", "run_job", "play_job,retry_job");
  const deleteJob = readFileSync(job("delete"));
  rmSync(job("delete"));
  await reload();
  await expect(section("Migrations")).toContainText(/run_job to play_job and retry_job.*Finished.*1 of 1 token/, {
    timeout: 20_000,
  });
  await expect(section("Vanished names")).toContainText(/delete_job: 1 token.*rules of acme.*Nightly/);
  await expect(section("Problems")).toContainText('No offered assignable permission holds "erase_job"');

  writeFileSync(job("delete"), "name: [");
  await reload();
  await expect(page.getByRole("alert").filter({ hasText: "was refused" })).toContainText("job/delete.yml");
  await inspect(page, "catalog");

  await page.getByRole("link", { name: "Nightly" }).click();
  await expect(page.getByRole("main")).toContainText("Gone from the catalog");
  for (const path of [
    "/tokens",
    `/tokens/${id}`,
    `/tokens/${id}/edit`,
    `/tokens/new?from=${id}`,
    "/admin",
    "/admin/approvals",
    "/admin/rules",
  ]) {
    expect((await page.goto(path)).status(), path).toBe(200);
    await expect(page.getByRole("heading", { level: 1 }), path).not.toHaveText(/wrong|Not found/);
  }

  writeFileSync(job("delete"), deleteJob);
  await page.goto("/admin/catalog");
  await reload();
  await expect(page.getByRole("link", { name: "Widened 1 token" })).toBeVisible({ timeout: 20_000 });
  await page.goto(`/tokens/${id}`);
  await expect(section("History")).toContainText(
    /Widened by the catalog.*Through delete_job, it gained erase_job.*run_job became play_job and retry_job/,
  );
  if (process.env.SCREENSHOTS) await inspect(page, "catalog-history");
});
