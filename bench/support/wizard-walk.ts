import { expect, type Locator, type Page } from "@playwright/test";
import type { Painted } from "./paint-probe";

export interface Sample extends Painted {
  readonly input: string;
  /** The main thread's CPU time, with all that follows out of sight. */
  readonly cpuMs: number;
}

export const PROJECT = "acme/api";

/** Goes through the wizard from its first step, and times each input. Each must bring about what it is said to. */
export async function walkWizard(page: Page): Promise<Sample[]> {
  const samples: Sample[] = [];
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
  const cpuMs = async (): Promise<number> => {
    const { metrics } = await devtools.send("Performance.getMetrics");
    return (metrics.find(({ name }) => name === "TaskDuration")?.value ?? Number.NaN) * 1000;
  };
  const quiet = (): Promise<void> => page.evaluate(() => window.paintProbe.quiet());

  async function time(input: string, act: () => Promise<void>, isDone: () => Promise<boolean>): Promise<void> {
    if (await isDone()) throw new Error(`${input}: its result was there before it.`);
    await page.evaluate(() => window.paintProbe.arm());
    const before = await cpuMs();
    await act();
    await quiet();
    const used = (await cpuMs()) - before;
    const painted = await page.evaluate(() => window.paintProbe.read());
    if (!(await isDone())) throw new Error(`${input}: its result is not there.`);
    samples.push({ input, ...painted, cpuMs: used });
  }
  const press = (input: string, key: string, isDone: () => Promise<boolean>): Promise<void> =>
    time(input, () => page.keyboard.press(key), isDone);
  async function click(input: string, target: Locator, isDone: () => Promise<boolean>): Promise<void> {
    await target.evaluate((element) => element.scrollIntoView({ block: "center" }));
    await quiet();
    await target.hover();
    const box = await target.boundingBox();
    if (!box) throw new Error(`${input}: there is nothing to click.`);
    await time(input, () => page.mouse.click(box.x + box.width / 2, box.y + box.height / 2), isDone);
  }

  // By CSS, since finding by role would keep a large page busy for longer than the inputs do.
  const has = (selector: string) => async (): Promise<boolean> => (await page.locator(selector).count()) > 0;
  const lacks = (selector: string) => async (): Promise<boolean> => (await page.locator(selector).count()) === 0;
  const says = (text: string) => async (): Promise<boolean> => (await page.innerText("aside")).includes(text);
  const goOn = async (next: Locator): Promise<void> => {
    await page.locator("button[type=submit]").click();
    await expect(next).toBeVisible();
    await quiet();
  };
  const MATCHES = "[aria-label='Matching permissions']";
  const action = (title: string): string => `input[aria-label='${title}']`;

  await page.getByLabel("Name", { exact: true }).focus();
  for (const name of ["b", "bo", "bot"]) await press("Typing the name", name.slice(-1), says(`“${name}” can`));
  const place = page.locator(`input[aria-label='${PROJECT}']`);
  await goOn(place);
  await click("Choosing a project", place, says(`On ${PROJECT}`));
  const search = page.locator("[aria-label='Search permissions']");
  await goOn(search);

  const matchCount = async (): Promise<number> =>
    Number.parseInt((await page.locator("form p.sr-only[role=status]").innerText()).replaceAll(",", ""), 10) || 0;
  const isTree = async (): Promise<boolean> => (await has("h3 > button")()) && lacks(MATCHES)();
  async function clearSearch(): Promise<void> {
    await search.selectText();
    await press("Clearing the search", "Backspace", isTree);
  }
  async function searchFor(first: string, rest: string): Promise<void> {
    await search.focus();
    await quiet();
    await press("First letter of a search", first, has(`${MATCHES} > li:nth-child(25)`));
    for (const letter of rest) {
      const before = await matchCount();
      await press("Next letter of a search", letter, async () => (await matchCount()) < before);
    }
  }

  await searchFor("r", "et");
  await clearSearch();
  await searchFor("p", "i");
  await click("Toggling a match", page.locator(action("Pipeline: Read")), says("Read pipelines"));
  await click("Toggling a match", page.locator(action("Pipeline: Read")), says("Nothing yet"));
  await clearSearch();
  await press("Typing an endpoint", "/", has(MATCHES));
  await search.fill("/projects/7/");
  await quiet();
  const underProjects = await matchCount();
  await press("Typing an endpoint", "j", async () => (await matchCount()) < underProjects);
  await clearSearch();

  const categories = page.locator("h3 > button");
  const sizes = (await categories.allInnerTexts()).map((text) => Number(text.match(/of (\d+)\s*$/)?.[1]));
  const size = Math.max(...sizes);
  const largest = categories.nth(sizes.indexOf(size));
  const actions = page.locator("[role=region] input[type=checkbox]");
  const isOpen = async (): Promise<boolean> => (await actions.count()) === size;
  const holds = (count: number) => async (): Promise<boolean> =>
    (await largest.innerText()).includes(`${count} of ${size}`);
  await click("Opening the largest category", largest, isOpen);
  await click("Toggling in it", actions.first(), holds(1));
  await click("Toggling in it", actions.last(), holds(2));
  await click("Toggling in it", actions.first(), holds(1));
  await searchFor("c", "");
  await clearSearch();

  const preset = page.locator("button[aria-pressed]", { hasText: /^\s*Re-run CI$/ });
  const only = page.locator("label", { hasText: "Selected only" }).locator("input");
  await click("A preset", preset, has(`${action("Job: Run")}:checked`));
  await click("“Selected only”", only, has(`${MATCHES} ${action("Job: Run")}`));
  await click("“Selected only”", only, isTree);
  await click("A preset", preset, lacks(`${action("Job: Run")}:checked`));
  await click("Closing it", largest, async () => (await largest.getAttribute("aria-expanded")) === "false");
  await devtools.detach();
  return samples;
}
