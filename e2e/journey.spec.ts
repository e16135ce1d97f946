import { exec, execFile } from "node:child_process";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, PASSWORD, watchful as test } from "./support/fixtures";
import { installPackage, USER_ENV } from "./support/package";
import { installation } from "./support/server";
import { followTutorial } from "./support/tutorial";
import {
  button,
  create,
  goOn,
  heading,
  pickPermission,
  pickPlace,
  revealSecret,
  summary,
  toAccess,
} from "./support/wizard";

// All of this runs on the packed tarball, installed outside the checkout.
let [folder, server] = [];
test.beforeAll(async () => {
  test.setTimeout(600_000);
  ({ folder } = await installPackage());
  server = installation({}, { embedded: true, folder, bin: join(folder, "node_modules/.bin/scopewright") });
});
test.afterAll(() => server?.remove());

const shell = async (line) =>
  JSON.parse((await promisify(exec)(line, { env: { ...process.env, no_proxy: "*" } })).stdout);

test("a newcomer goes from the set-up link to a working token, and revokes it", async ({ page }) => {
  test.slow();
  await server.start();
  const link = server.output.match(/http\S+setup\?code=\w+/)[0];
  await page.goto(link);
  await page.getByLabel("Username").fill("admin");
  await page.getByLabel("Email").fill("admin@example.com");
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Create admin").click();

  await page.getByRole("link", { name: "Make your first token" }).click();
  await toAccess(page, "Job reader");
  await pickPlace(page, "acme/platform/api");
  await goOn(page, "What may it do?");
  await pickPermission(page, "Job: Read");
  await expect(summary(page)).toContainText(/On acme\/platform\/api\s*Read jobs/);
  await goOn(page, "Review");
  await create(page);

  await expect(page.getByTestId("secret")).not.toContainText("swpat_");
  const secret = await revealSecret(page);
  const curl = await page.getByTestId("curl").locator("code").innerText();
  expect(curl).toBe(
    `curl --header "PRIVATE-TOKEN: ${secret}" "${server.url}/api/v4/projects/acme%2Fplatform%2Fapi/jobs"`,
  );
  const jobs = await shell(curl);
  const failed = jobs.find((job) => job.status === "failed");
  const project = await (await page.request.get(`${server.url}/api/v4/projects/acme%2Fplatform%2Fapi`)).json();
  expect(new Set(jobs.map((job) => job.pipeline.project_id))).toEqual(new Set([project.id]));

  const retry = `${curl.replace("/jobs", `/jobs/${failed.id}/retry`)} --request POST`;
  expect(await shell(retry)).toMatchObject({
    reason: "missing_permission",
    missing: ["run_job"],
    error_description:
      "Access denied: This operation requires a fine-grained personal access token with the following project permissions: [Job: Run].",
  });
  expect(await shell(curl.replace("%2Fapi", "%2Fweb"))).toMatchObject({
    reason: "outside_boundary",
    missing: ["read_job"],
  });

  await button(page, "Try it").click();
  await expect(page.getByText("200 Allowed")).toBeVisible();
  await expect(page.getByText("403 Refused")).toBeVisible();
  expect(
    await page.evaluate(() => JSON.stringify([localStorage, sessionStorage, location.href, history.state])),
  ).not.toContain(secret);
  await button(page, "Copy secret").click();
  await page.getByRole("link", { name: "Done" }).click();
  await expect(heading(page, "Job reader")).toBeVisible();
  await expect(page.getByRole("region", { name: "What it can call" })).toContainText("/projects/:id/jobs");

  await test.step("a restart keeps the token, its use and the session", async () => {
    expect(server.output).not.toContain(secret);
    expect(await server.stop()).toBe(0);
    await server.start();
    expect(server.output).not.toContain("setup?code");
    expect(await shell(curl)).toEqual(jobs);
    await page.reload();
    await expect(page.getByRole("region", { name: "About this token" })).toContainText("127.0.0.1");
    expect(await page.content()).not.toContain(secret);
  });

  await button(page, "Revoke Job reader").click();
  await expect(page.getByRole("alertdialog")).toContainText("read jobs on acme/platform/api");
  await button(page, "Revoke token").click();
  await expect(page.getByText("This token is revoked")).toBeVisible();
  const status = async () => (await fetch(curl.match(/http[^"]+/)[0], { headers: { "PRIVATE-TOKEN": secret } })).status;
  expect(await status()).toBe(401);

  await server.stop();
  await server.start();
  expect(await shell(curl)).toMatchObject({ reason: "revoked" });
  await page.reload();
  await expect(page.getByRole("region", { name: "History" })).toContainText(/Revoked by @admin.*Created by @admin/);
  await page.goto(link);
  await expect(heading(page, "Set-up is done")).toBeVisible();
  expect(existsSync(join(folder, "data/database"))).toBe(true);
});

test("the client loads with nothing else of the package, by import and by require", async () => {
  const alone = join(folder, "alone");
  for (const part of ["package.json", "dist/client"])
    cpSync(join(folder, "node_modules/scopewright", part), join(alone, "node_modules/scopewright", part), {
      recursive: true,
    });
  // Node's permission model refuses to read any other file, the dependencies in the folder above included.
  const flag = process.allowedNodeEnvironmentFlags.has("--permission") ? "--permission" : "--experimental-permission";
  const script =
    'import("scopewright/client").then((client) => console.log(String(client === require("scopewright/client"))))';
  const { stdout } = await promisify(execFile)(process.execPath, [flag, `--allow-fs-read=${alone}`, "-e", script], {
    cwd: alone,
    env: USER_ENV,
  });
  expect(stdout).toBe("true\n");
  expect(existsSync(join(alone, "node_modules/scopewright/dist/client/index.d.ts"))).toBe(true);
});

test("the tutorial's commands lead from an OpenAPI file to a protected service", async () => {
  test.slow();
  await followTutorial(folder);
});
