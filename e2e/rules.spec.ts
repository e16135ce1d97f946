import { expect, PASSWORD, watchful as test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { installation } from "./support/server";
import { button, checkbox, create, goOn, pickPermission, pickPlace, toAccess } from "./support/wizard";

// A server of its own, because the instance's rules would reach every other file's tokens.
const server = installation();
const people = {};
const faults = [];
test.describe.configure({ mode: "serial" });

async function sessionOf(browser, login) {
  const page = await (await browser.newContext({ baseURL: server.url })).newPage();
  page.on("pageerror", (error) => faults.push(error.message));
  const api = async (call, data) => {
    const [method, path] = call.split(" ");
    const response = await page.request.fetch(path, { method, data, headers: { Origin: server.url } });
    expect(response.ok(), await response.text()).toBe(true);
    return response.status() === 204 ? null : response.json();
  };
  await api("POST /api/v1/session", { login, password: PASSWORD });
  const token = (name, permissions, more) =>
    api("POST /api/v4/user/personal_access_tokens", {
      name,
      granular_scopes: [{ access: "all_memberships", permissions }],
      ...more,
    });
  return { page, api, token };
}

/** 200, or the rule that stops it. */
async function reads({ token }, project, what = "jobs") {
  const response = await fetch(`${server.url}/api/v4/projects/${encodeURIComponent(project)}/${what}`, {
    headers: { "PRIVATE-TOKEN": token },
  });
  return response.ok ? 200 : (await response.json()).rule;
}

test.beforeAll(async ({ browser }) => {
  const logins = ["root", "owner", "member"];
  await server.import({
    users: logins.map((username) => ({ username, password: PASSWORD, admin: username === "root" })),
    groups: [
      { path: "bank", members: { owner: "owner", member: "developer" } },
      { path: "labs", members: { member: "developer" } },
    ],
    projects: [{ path: "bank/ledger" }, { path: "labs/toy" }],
  });
  await server.start();
  for (const login of logins) people[login] = await sessionOf(browser, login);
});
test.afterEach(() => expect(faults).toEqual([]));
test.afterAll(async () => {
  for (const { page } of Object.values(people)) await page.context().close();
  await server.remove();
});

test("a member sees neither page, and an owner only their own group", async () => {
  for (const name of ["rules", "approvals"]) {
    for (const [login, query] of [
      ["member", ""],
      ["owner", "?tree=instance"],
      ["owner", "?tree=labs"],
    ]) {
      expect((await people[login].page.request.get(`/api/v1/pages/${name}${query}`)).status()).toBeGreaterThanOrEqual(
        403,
      );
    }
    await people.member.page.goto(`/admin/${name}`);
    await expect(people.member.page.getByRole("heading", { name: "Not found" })).toBeVisible();
  }
  await people.owner.page.goto("/admin/approvals");
  await expect(people.owner.page.getByText("Approval is not required")).toBeVisible();
  await inspect(people.owner.page, "approvals-off");
});

test("an owner sees what a rule would stop, and then it stops", async () => {
  const old = await people.member.token("<b>Old sync</b>", ["read_job", "delete_pipeline"]);
  const { page } = people.owner;
  await page.getByRole("link", { name: "Open the rules" }).click();
  await page.getByLabel("Longest lifetime, in days").fill("0");
  await expect(page.getByText("Use a whole number from 1 to 3650")).toBeVisible();
  await expect(button(page, "Save")).toBeDisabled();
  await page.getByLabel("Longest lifetime, in days").fill("14");
  await checkbox(page, "Require approval").check();
  await page.getByRole("radio", { name: "Forbidden from a date" }).check();
  await page.getByLabel("Find a permission to forbid").fill("delete pipeline");
  await checkbox(page, "Pipeline: Delete").check();
  await expect(page.getByRole("region", { name: "What would stop" })).toContainText(
    /1 live token would stop.*<b>Old sync<\/b>.*it lives 365 days.*until it is approved.*Loses Pipeline: Delete/,
  );
  await inspect(page, "rules-preview");
  expect(await reads(old, "bank/ledger")).toBe(200);
  await button(page, "Save").click();
  await button(page, "Save rules").click();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  expect([await reads(old, "bank/ledger"), await reads(old, "labs/toy")]).toEqual(["max_lifetime_days", 200]);
});

test("the wizard shows the rules; the owner approves less, and the member is told", async () => {
  const { page } = people.member;
  await page.goto("/tokens/new");
  await toAccess(page, "Nightly report");
  await pickPlace(page, "bank/ledger");
  const rules = page.getByRole("region", { name: "Rules that apply" });
  await expect(rules).toContainText("bank: Tokens live at most 14 days. Tokens need approval.");
  await goOn(page, "What may it do?");
  for (const title of ["Job: Read", "Label: Read"]) await pickPermission(page, title);
  await goOn(page, "Review");
  await page.getByLabel("Reason for the reviewers").fill("Reports failed jobs to the team each night");
  await inspect(page, "wizard-rules");
  await button(page, "Create token").click();
  await expect(page.getByRole("alert").filter({ hasText: "It lives 30 days, and bank allows 14." })).toBeVisible();
  await button(page, "Shorten to 14 days").click();
  const token = await create(page);
  await expect(page.getByText("Waiting for approval in bank")).toBeVisible();
  await button(page, "Copy secret").click();
  expect(await reads(token, "bank/ledger")).toBe("require_approval");
  await page.goto("/tokens");
  await expect(page.getByRole("rowheader", { name: /Nightly report/ })).toContainText("Waiting for approval");
  await inspect(page, "list-waiting");

  await people.owner.token("My own", ["read_job"]);
  const reviewer = people.owner.page;
  await reviewer.goto("/admin/approvals");
  await expect(reviewer.getByRole("article", { name: "Nightly report" })).toContainText(
    /Reports failed jobs.*On bank\/ledger.*Read jobs; read labels/,
  );
  await expect(reviewer.getByRole("article", { name: "My own" }).getByRole("button", { name: /Approve/ })).toHaveCount(
    0,
  );
  await expect(reviewer.getByRole("article", { name: "Old sync" })).toContainText(/stays stopped.*Forbidden here/);
  await inspect(reviewer, "approvals");
  await button(reviewer, "Approve in part: Nightly report").click();
  await checkbox(reviewer, "Label: Read").uncheck();
  await reviewer.getByLabel("Comment").fill("Jobs are enough");
  await inspect(reviewer, "approve-less");
  await button(reviewer, "Approve token").click();
  await expect(reviewer.getByRole("alertdialog")).toBeHidden();
  await expect(reviewer.getByRole("article", { name: "Nightly report" })).toHaveCount(0);
  expect([await reads(token, "bank/ledger"), await reads(token, "bank/ledger", "labels")]).toEqual([
    200,
    "permission_struck",
  ]);

  await people.owner.api(`POST /api/v1/tokens/${token.id}/exclusions`, { group_id: "bank", reason: "Audit week" });
  await page.goto(`/tokens/${token.id}`);
  await expect(page.getByRole("main")).toContainText(
    /Shut out of bank.*Audit week.*Approved in part in bank.*cannot use Label: Read.*Jobs are enough/,
  );
  await inspect(page, "token-restricted");
});

test("an admin's answer to a token that has changed is refused; a denied member can ask again", async () => {
  const { page } = people.root;
  await page.goto("/admin/rules");
  await inspect(page, "rules-instance");
  await checkbox(page, "Require approval").check();
  await button(page, "Save").click();
  await button(page, "Save rules").click();
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();

  const token = await people.member.token("Toy runner", ["read_job"]);
  await page.goto("/admin/approvals?tree=instance");
  await button(page, "Approve: Toy runner").click();
  const granular_scopes = [{ access: "all_memberships", permissions: ["read_job", "run_job"] }];
  await people.member.api(`PATCH /api/v1/tokens/${token.id}`, { granular_scopes });
  await button(page, "Approve token").click();
  await expect(page.getByText("changed while you were reading")).toBeVisible();
  await expect(page.getByRole("article", { name: "Toy runner" })).toContainText("Read and run jobs");
  expect(await reads(token, "labs/toy")).toBe("require_approval");
  await button(page, "Deny: Toy runner").click();
  await button(page, "Deny token").click();
  await expect(page.getByText("“Toy runner” is denied.")).toBeVisible();
  expect(await reads(token, "labs/toy")).toBe("approval_denied");

  const member = people.member.page;
  await member.goto(`/tokens/${token.id}`);
  await button(member, "Ask again").click();
  await member.getByLabel("Reason for the reviewers").fill("It retries flaky jobs");
  await button(member, "Send request").click();
  await expect(member.getByText("Waiting for approval in this instance")).toBeVisible();
  await page.reload();
  await button(page, "Approve: Toy runner").click();
  await button(page, "Approve token").click();
  await expect(page.getByText("“Toy runner” is approved.")).toBeVisible();
  expect(await reads(token, "labs/toy")).toBe(200);
  await page.getByRole("link", { name: "Denied" }).click();
  await expect(page.getByText("No live token is denied")).toBeVisible();
  await inspect(page, "approvals-empty");
});
