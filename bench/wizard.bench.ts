import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Browser, chromium, type Page } from "@playwright/test";
import { findBrowser } from "@/e2e/support/browser";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import { groupBy } from "@/lib/catalog/group-by";
import { type Bench, benchmark } from "./support/benchmark";
import { emptyDatabase } from "./support/database";
import { figure, median } from "./support/figures";
import { firstLoad } from "./support/first-load";
import { largeCatalog } from "./support/large-catalog";
import { installPaintProbe } from "./support/paint-probe";
import { addServedCopies } from "./support/served-copies";
import { startServer } from "./support/server";
import { PROJECT, type Sample, walkWizard } from "./support/wizard-walk";

const TIMES = 10;
/** Each on a freshly loaded page, and none is thrown away: a person's first keystroke runs cold code too. */
const WALKS = 3;
const PERSON = { username: "dev", email: "dev@example.com", password: "a-long-passphrase" };
const DIRECTORY = {
  users: [PERSON],
  groups: [{ path: "acme", members: { dev: "maintainer" } }],
  projects: [{ path: PROJECT }],
};

async function signedInPage(bench: Bench, browser: Browser, env: Record<string, string>): Promise<Page> {
  const database = await emptyDatabase(bench);
  const folder = mkdtempSync(join(tmpdir(), "scopewright-wizard-"));
  bench.defer(() => rmSync(folder, { recursive: true, force: true }));
  writeFileSync(join(folder, "directory.json"), JSON.stringify(DIRECTORY));
  execFileSync(process.execPath, ["bin/scopewright.js", "directory", "import", join(folder, "directory.json")], {
    env: { ...process.env, DATABASE_URL: database },
  });
  const { url } = await startServer(bench, database, { SCOPEWRIGHT_LOG_LEVEL: "warn", ...env });
  const page = await browser.newPage({ baseURL: url, viewport: { width: 1280, height: 900 } });
  const data = { login: PERSON.username, password: PERSON.password };
  const reply = await page.request.post("/api/v1/session", { data, headers: { Origin: url } });
  if (!reply.ok()) throw new Error(`Signing in failed: ${await reply.text()}`);
  return page;
}

async function sizeOfCatalog(page: Page): Promise<string> {
  const { categories }: CatalogView = await (await page.request.get("/api/v1/pages/catalog")).json();
  const permissions = categories.flatMap(({ resources }) => resources.flatMap((resource) => resource.permissions));
  const operations = permissions.flatMap((permission) => permission.operations);
  return `${permissions.length.toLocaleString("en")} permissions, which list ${operations.length.toLocaleString("en")} operations`;
}

const spread = (times: readonly number[]): string =>
  `median ${figure(median(times))} ms, worst ${figure(Math.max(...times))} ms`;

async function measure(bench: Bench, page: Page, catalog: string): Promise<void> {
  const size = await sizeOfCatalog(page);
  const ready = (): Promise<void> => page.getByLabel("Name", { exact: true }).waitFor();
  // Warms the server, and leaves the browser's cache empty.
  await page.request.get("/tokens/new");
  const load = await firstLoad(page, "/tokens/new", ready);
  bench.report({
    work: `The wizard's first load, ${catalog}`,
    result: `${figure(load.scriptsKb)} KB of gzipped JavaScript in ${load.scripts} files. Besides: ${figure(load.htmlKb)} KB of HTML with the catalog (${figure(load.plainHtmlKb)} KB unpacked), and ${figure(load.prefetchedKb)} KB prefetched. Ready in ${figure(load.readyMs)} ms`,
    target: "At most 200 KB",
    met: load.scriptsKb <= 200,
  });

  const samples: Sample[] = [];
  for (let walk = 0; walk < WALKS; walk++) {
    await page.evaluate(() => sessionStorage.clear());
    await page.goto("/tokens/new");
    await ready();
    await page.evaluate(installPaintProbe);
    samples.push(...(await walkWizard(page)));
  }
  await page.close();

  const times = samples.map(({ visible }) => visible);
  bench.report({
    work: `The wizard, input to paint, ${catalog} (${size})`,
    result: `${spread(times)}; ${times.filter((time) => time < 50).length} of ${times.length} inputs under 50 ms`,
    target: "Under 50 ms",
    met: Math.max(...times) < 50,
  });
  for (const [input, own] of groupBy(samples, (sample) => sample.input)) {
    const usual = (key: "complete" | "cpuMs"): string => figure(median(own.map((sample) => sample[key])));
    bench.report({
      work: `- ${input}`,
      result: `${spread(own.map(({ visible }) => visible))}. With what is out of sight: ${usual("complete")} ms, and ${usual("cpuMs")} ms of CPU`,
    });
  }
}

await benchmark(480, async (bench) => {
  const large = largeCatalog(bench, TIMES);
  addServedCopies(large, TIMES);
  const browser = await chromium.launch({ executablePath: await findBrowser() });
  bench.defer(() => browser.close());
  await measure(bench, await signedInPage(bench, browser, {}), "shipped catalog");
  await measure(bench, await signedInPage(bench, browser, { SCOPEWRIGHT_CONFIG: large }), `${TIMES} times the catalog`);
});
