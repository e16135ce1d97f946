import type { Page, Response } from "@playwright/test";

/** In thousands of bytes. */
export interface FirstLoad {
  readonly scriptsKb: number;
  readonly scripts: number;
  /** Scripts and data that the page fetched for other pages. */
  readonly prefetchedKb: number;
  readonly htmlKb: number;
  readonly plainHtmlKb: number;
  readonly readyMs: number;
}

/** Below this the server does not compress. */
const SMALLEST_COMPRESSED_KB = 1.024;

/** What comes over the wire until the network is idle. The page's cache must be empty. */
export async function firstLoad(page: Page, path: string, ready: () => Promise<void>): Promise<FirstLoad> {
  const responses: Response[] = [];
  const note = (response: Response): void => void responses.push(response);
  page.on("response", note);
  const start = performance.now();
  const html = await page.goto(path);
  await ready();
  const readyMs = performance.now() - start;
  await page.waitForLoadState("networkidle");
  page.off("response", note);
  if (!html?.ok()) throw new Error(`${path} did not load.`);

  // Asked for again, since the browser does not keep a large body for its tools.
  const text = await (await page.request.get(path)).text();
  const firstPrefetch = responses.findIndex((response) => "next-router-prefetch" in response.request().headers());
  const isScript = (response: Response): boolean => new URL(response.url()).pathname.endsWith(".js");
  // A script that the page does not name counts as its own too, unless it follows a prefetch.
  const isOwn = (response: Response, index: number): boolean =>
    firstPrefetch < 0 || index < firstPrefetch || text.includes(new URL(response.url()).pathname);
  const scripts = responses.filter((response, index) => isScript(response) && isOwn(response, index));
  const prefetched = responses.filter((response, index) =>
    isScript(response) ? !isOwn(response, index) : "next-router-prefetch" in response.request().headers(),
  );

  const sizes = await page.evaluate(() =>
    performance
      .getEntries()
      .filter((entry) => entry instanceof PerformanceResourceTiming)
      .map(({ name, encodedBodySize }) => [name, encodedBodySize / 1000] as const),
  );
  const totalKb = (some: readonly Response[]): number =>
    sizes.filter(([url]) => some.some((response) => response.url() === url)).reduce((sum, [, kb]) => sum + kb, 0);
  for (const response of [html, ...scripts]) {
    const kb = totalKb([response]);
    if (kb === 0) throw new Error(`${response.url()} has no size.`);
    if (kb > SMALLEST_COMPRESSED_KB && response.headers()["content-encoding"] !== "gzip")
      throw new Error(`${response.url()} was not sent gzipped.`);
  }
  return {
    scriptsKb: totalKb(scripts),
    scripts: scripts.length,
    prefetchedKb: totalKb(prefetched),
    htmlKb: totalKb([html]),
    plainHtmlKb: Buffer.byteLength(text) / 1000,
    readyMs,
  };
}
