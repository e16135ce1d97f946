import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button, goOn, heading, pickPlace, revealSecret, summary } from "./support/wizard";

const SECRET = "Zq81-hush-4Kx";
const API = "/projects/acme%2Fplatform%2Fapi";

const PASTE = `curl 'https://me:${SECRET}@git.example.com/api/v4${API}/jobs?private_token=${SECRET}' \\
  -H 'PRIVATE-TOKEN: ${SECRET}' -b 'session=${SECRET}' | jq .
curl -d 'title=${SECRET}' "$URL/api/v4${API}/issues"
mutation ($input: CreateIssueInput!) { createIssue(input: $input) { errors } }
{"input": {"projectPath": "acme/platform/api", "title": "${SECRET}"}}
DELETE ${API}/issues/1
curl https://hooks.example.com/services/${SECRET}
my password is ${SECRET}`;

const HAR = {
  log: {
    entries: [
      {
        method: "GET",
        url: `https://h/api/v4${API}/pipelines?access_token=${SECRET}`,
        cookies: [{ name: "s", value: SECRET }],
      },
      { method: "GET", url: "https://h/assets/app.js" },
    ].map((request) => ({ request, response: { content: { text: SECRET } } })),
  },
};

const NEEDS = `name: Pipeline watcher
places: { project: the one that it watches }
calls:
  - call: GET /projects/:project/pipelines
    why: Finds the latest pipeline
`;

const choose = (dialog, name, text) =>
  dialog.locator("input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

test("pasted calls become a token that makes them, and their secrets stay in the browser", async ({
  page,
  signIn,
  callWith,
}) => {
  await signIn("dev");
  const sent = [];
  page.on("request", (request) =>
    sent.push(`${request.url()} ${JSON.stringify(request.headers())} ${request.postData()}`),
  );
  await page.goto("/tokens/new");
  await page.getByLabel("Name", { exact: true }).fill("From calls");
  await button(page, "Paste your calls").click();
  const dialog = page.getByRole("dialog");
  const region = (name) => dialog.getByRole("region", { name });
  await expect(dialog.getByLabel("Your calls", { exact: true })).toBeFocused();
  if (process.env.SCREENSHOTS) await inspect(page, "paste-empty");

  await choose(dialog, "session.har", `\uFEFF${JSON.stringify(HAR)}`);
  await expect(region("Smallest scopes")).toContainText("Pipeline: Read");
  await expect(region("Not matched")).toContainText("Scripts, styles");
  await button(dialog, "Remove session.har").click();

  await dialog.getByLabel("Your calls", { exact: true }).fill(PASTE);
  await expect(region("Smallest scopes")).toContainText(`GET /api/v4${API}/jobs`);
  await expect(region("Refused whatever the scopes")).toContainText(`DELETE /api/v4${API}/issues/1`);
  await expect(region("Not matched").getByRole("listitem")).toHaveCount(2);
  await inspect(page, "paste-full");
  await button(dialog, "Use these scopes").click();
  await expect(heading(page, "Review")).toBeVisible();

  const trial = page.getByRole("region", { name: "Would this work?" });
  await trial.getByRole("textbox").fill(`curl -H "PRIVATE-TOKEN: ${SECRET}" https://h/api/v4${API}/pipelines`);
  await expect(trial.getByText("It would be refused")).toBeVisible();
  await expect(trial.getByRole("listitem").filter({ hasText: /^It holds the permission/ })).toContainText(
    "It lacks Pipeline: Read.",
  );
  if (process.env.SCREENSHOTS) await inspect(page, "review-trial");
  await button(trial, "Add what it lacks").click();
  await expect(trial.getByText("It would work")).toBeVisible();

  expect(
    sent.filter((request) => request.includes("/pages/calls/") && request.includes("acme")).length,
  ).toBeGreaterThan(3);
  expect(sent.filter((request) => /Zq81|hooks|password is/.test(request))).toEqual([]);
  expect(await page.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }]))).not.toContain("Zq81");

  const reply = page.waitForResponse(/personal_access_tokens$/);
  await button(page, "Create token").click();
  const { id } = await (await reply).json();
  const secret = await revealSecret(page);
  const statusOf = async (call) => (await callWith(secret, call)).status;
  expect([
    await statusOf(`GET ${API}/jobs`),
    await statusOf(`GET ${API}/pipelines`),
    await statusOf(`GET ${API}`),
  ]).toEqual([200, 200, 403]);

  page.on("dialog", (warning) => warning.accept());
  await page.goto(`/tokens/${id}`);
  await trial.getByRole("textbox").fill(`GET ${API}/jobs\nDELETE ${API}/issues/1\nGET /projects/:id`);
  await expect(trial.getByText("1 of 2 calls would work.")).toBeVisible();
  await expect(trial).toContainText("role_too_low");
  await expect(trial).toContainText("Put a real id or path");
  await inspect(page, "token-trial");
});

test("a needs file fills the wizard, and leaves its placeholder to be picked", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/tokens/new");
  await button(page, "Paste your calls").click();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "watcher.needs.yml"));
    return transfer;
  }, NEEDS);
  await page.getByRole("dialog").dispatchEvent("drop", { dataTransfer });
  await expect(page.getByRole("region", { name: "Smallest scopes" })).toContainText("Finds the latest pipeline");
  if (process.env.SCREENSHOTS) await inspect(page, "paste-needs");
  await button(page, "Use these scopes").click();
  await pickPlace(
    page.getByRole("group", { name: "Project for :project (the one that it watches)" }),
    "acme/platform/web",
  );
  if (process.env.SCREENSHOTS) await inspect(page, "pick-placeholder");
  await goOn(page, "What may it do?");
  await goOn(page, "Review");
  await expect(summary(page)).toContainText("Pipeline watcher");
  await expect(summary(page)).toContainText(/acme\/platform\/web.*read pipelines/is);
});
