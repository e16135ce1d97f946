import { expect, test } from "./support/fixtures";
import { inspect } from "./support/inspect";
import { button } from "./support/wizard";

test("the console runs REST and GraphQL as the pasted token, loading nothing from outside", async ({
  page,
  signIn,
  server,
}) => {
  const { token } = await (await signIn("dev")).token("For the console");
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  const reply = page.getByRole("region", { name: "Reply" });

  await page.goto("/console");
  await page.waitForLoadState("networkidle");
  await button(page, "Send").click();
  await expect(page.getByText("Paste a token first.")).toBeVisible();
  await page.getByLabel("Token", { exact: true }).fill(token);
  await page.getByLabel("Path").fill("/projects/acme%2Fplatform%2Fapi/jobs");
  await button(page, "Send").click();
  await expect(reply).toContainText(/200 Allowed.*X-Token-Expires-At.*"stage"/s);

  // The session could do this; the token cannot.
  await page.getByLabel("Method").selectOption("POST");
  await page.getByLabel("Path").fill("/projects/acme%2Fplatform%2Fapi/issues");
  await page.getByLabel("Body").fill("{title}");
  await button(page, "Send").click();
  await expect(page.getByText("Body is not valid JSON")).toBeVisible();
  await page.getByLabel("Body").fill(`{"title": "No"}`);
  await button(page, "Send").click();
  await expect(reply).toContainText(/403 Refused.*\[Work Item: Create\]/s);
  await expect(reply.getByRole("link", { name: "Fix denied calls" })).toHaveAttribute("href", /^\/tokens\/\d+\/fix$/);

  await page.getByRole("tab", { name: "GraphQL" }).click();
  await page
    .getByLabel("Query")
    .fill(
      "query($at: ID!) {\n  project(fullPath: $at) {\n    jobs(first: 2) { nodes { name } }\n    labels { nodes { title } }\n  }\n}",
    );
  await page.getByLabel("Variables").fill(`{"at": "acme/platform/api"}`);
  await button(page, "Send").click();
  await expect(reply).toContainText(/200 With errors.*project\.labels.*Insufficient permissions/s);
  await expect(reply).toContainText(/"jobs": \{\s*"nodes": \[\s*\{\s*"name": "\w/);
  await inspect(page, "console");

  expect(requested.filter((url) => !url.startsWith(server.url) || url.includes(token))).toEqual([]);
  expect(await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]))).not.toContain(token);
});

test("the reference and the wizard show GraphQL operations beside REST ones", async ({ page, signIn }) => {
  await signIn("dev");
  await page.goto("/permissions?search=jobRetry");
  await expect(page.getByRole("region", { name: "Best matches first" })).toContainText(
    /Job: Run.*:job_id\/retry.*GraphQL\s*mutation jobRetry/,
  );
  await page.goto("/tokens/new?name=Both&scope=dev/notes:run_job");
  await page.getByRole("button", { name: /Edit permissions/ }).click();
  await expect(page.getByText("mutation jobRetry")).toBeVisible();
});
