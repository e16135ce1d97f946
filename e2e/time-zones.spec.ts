import { expect, test } from "./support/fixtures";
import { button, create } from "./support/wizard";

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString().slice(0, 10);
const written = (day) => new Date(day).toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" });

const ZONES = [
  { timezoneId: "Pacific/Pago_Pago", instant: () => `${written(inDays(39))}, 13:00 GMT-11` },
  { timezoneId: "Pacific/Kiritimati", instant: () => "at 14:00 GMT+14" },
];

for (const { timezoneId, instant } of ZONES) {
  test.describe(timezoneId, () => {
    test.use({ timezoneId });

    test("an expiry is the same day in the wizard, the API, the page and the list", async ({ page, signIn }) => {
      const expiry = `${written(inDays(40))} · in 39 days${instant()}`;
      await signIn("dev");
      await page.goto(`/tokens/new?name=${timezoneId}&scope=dev/notes:read_job`);
      await button(page, "Edit details").click();
      await expect(page.getByTestId("expiry")).toContainText(`${written(inDays(30))} · in 29 days`);
      await page.getByRole("radio", { name: "A date" }).check();
      await page.getByLabel("Expiry date").fill(inDays(0));
      await button(page, "Continue").click();
      await expect(
        page.getByText(`Choose a date from ${written(inDays(1))} to ${written(inDays(365))}.`),
      ).toBeVisible();
      await page.getByLabel("Expiry date").fill(inDays(40));
      await expect(page.getByTestId("expiry")).toHaveText(expiry);

      await button(page, "Review").click();
      const token = await create(page);
      expect(token.expires_at).toBe(inDays(40));
      await button(page, "Copy secret").click();
      await page.goto(`/tokens/${token.id}`);
      await expect(page.getByRole("region", { name: "About this token" })).toContainText(expiry);
      await page.goto(`/tokens?search=${timezoneId}`);
      await expect(page.getByRole("table")).toContainText(expiry);
    });
  });
}
