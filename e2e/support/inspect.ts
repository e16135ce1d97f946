import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";

const RULES = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
// Colours do not depend on the width, so two looks show both palettes and both layouts. Pictures are taken of all four.
const LOOKS = [
  ...(process.env.SCREENSHOTS
    ? [
        ["light", 390],
        ["dark", 1280],
      ]
    : []),
  ["dark", 390],
  ["light", 1280],
];

// AxeBuilder would send and compile all of axe twice for each look, which costs more than the rules do.
const builderFile = createRequire(import.meta.url).resolve("@axe-core/playwright");
const AXE = readFileSync(createRequire(builderFile).resolve("axe-core/axe.min.js"), "utf8");
const ALREADY_LOADED = "void 0";

async function loadAxe(page) {
  for (const frame of page.frames()) if (await frame.evaluate(() => !window.axe)) await frame.evaluate(`${AXE};void 0`);
}

/** Runs axe on the page as it is, light and dark, wide and narrow. With SCREENSHOTS set, saves each to that folder. */
export async function inspect(page, name) {
  // Or axe might see a placeholder instead of what replaces it.
  await expect(page.locator('[aria-busy="true"]')).toHaveCount(0);
  for (const [colorScheme, width] of LOOKS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 844 });
    await page.evaluate(() => scrollTo(0, 0));
    const label = `${name}-${colorScheme}-${width}`;
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${label}.png`), fullPage: true, caret: "initial" });
    expect
      .soft(await page.evaluate(() => document.documentElement.scrollWidth), `${label} scrolls sideways`)
      .toBe(width);
    if ((colorScheme === "dark") !== (width === 390)) continue;
    await loadAxe(page);
    // Every rule still runs; axe only spares itself describing each element that passed.
    const axe = new AxeBuilder({ page, axeSource: ALREADY_LOADED }).options({ resultTypes: ["violations"] });
    const { violations } = await axe.setLegacyMode().withTags(RULES).analyze();
    expect
      .soft(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}\n${nodes[0].failureSummary}`),
        label,
      )
      .toEqual([]);
  }
}
