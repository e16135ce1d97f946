import { expect } from "@playwright/test";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const checkbox = (page, name) => page.getByRole("checkbox", { name, exact: true });
export const heading = (page, name) => page.getByRole("heading", { name, exact: true });
export const summary = (page) => page.getByRole("complementary", { name: "Summary" });

export async function goOn(page, nextHeading) {
  await button(page, "Continue").click();
  await expect(heading(page, nextHeading)).toBeVisible();
}

export async function toAccess(page, name) {
  await page.getByLabel("Name", { exact: true }).fill(name);
  await goOn(page, "Where may it act?");
}

export async function pickPlace(within, path) {
  await within.getByLabel("Search groups and projects").fill(path);
  await checkbox(within, path).check();
}

export async function pickPermission(page, title) {
  await page.getByLabel("Search permissions").fill(title);
  await checkbox(page, title).check();
}

export async function revealSecret(page) {
  await button(page, "Reveal").click();
  return page.getByTestId("secret").locator("code").innerText();
}

/** From the review step to the token that the server made. */
export async function create(page) {
  const reply = page.waitForResponse((response) => response.request().method() === "POST");
  await button(page, "Create token").click();
  await expect(button(page, "Copy secret")).toBeVisible();
  return (await reply).json();
}
