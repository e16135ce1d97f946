import { afterAll, expect, test } from "vitest";
import { secretOf, seed } from "@/bench/support/seed";
import { listIn } from "@/components/data/request-list";
import { startApp } from "@/test/support/app";

const app = await startApp({ env: { SCOPEWRIGHT_SAMPLE_API: "off" } });
afterAll(() => app.close());
app.clock.now = new Date();
// With the admin's own, 10,101.
await seed(app.settings.databaseUrl, { tokens: 10_100, projects: 100 });

test.each(["/api/v4/personal_access_tokens", "/api/v1/admin/tokens"])(
  "%s has its total, unless it is asked to count no further than 10,000",
  async (path) => {
    async function page(query, count = "&count=bounded") {
      const { headers, body } = await app.call(`GET ${path}?per_page=100&${query}${count}`, { token: secretOf(0) });
      const { total, uncounted = false } = await listIn(Response.json(body, { headers }));
      const links = Array.from(headers.get("link").matchAll(/rel="(\w+)"/g), ([, name]) => name).join();
      return [body.length, headers.get("x-total"), headers.get("x-next-page"), links, total, uncounted];
    }
    expect(await page("page=1", "")).toEqual([100, "10101", "2", "next,first,last", 10_101, false]);
    expect(await page("page=1")).toEqual([100, null, "2", "next,first", 10_000, true]);
    expect(await page("page=100")).toEqual([100, null, "101", "prev,next,first", 10_000, true]);
    expect(await page("page=101")).toEqual([100, null, "102", "prev,next,first", 10_100, true]);
    expect(await page("page=102")).toEqual([1, "10101", "", "prev,first,last", 10_101, false]);
    expect(await page("page=103")).toEqual([0, "10101", "", "first,last", 10_101, false]);
    expect(await page("search=token%202")).toEqual([100, "1111", "2", "next,first,last", 1111, false]);
  },
);
