import { once } from "node:events";
import { createServer } from "node:http";
import { expect, test } from "./support/fixtures";

// Every other test fails on a breach of the content security policy. These open tabs of their own, to cause some.

test("markup that got into a page could run nothing", async ({ context, signIn }) => {
  await signIn("dev");
  const tab = await context.newPage();
  const breaches = [];
  await tab.exposeFunction("report", (directive) => breaches.push(directive));
  await tab.addInitScript(() =>
    addEventListener("securitypolicyviolation", (e) => window.report(e.effectiveDirective)),
  );
  const injected = `<script>window.ran = 1</script><script src="/api/v1/catalog"></script>
    <img src="/icon.svg" onload="window.ran = 1"><base href="/elsewhere/"><object data="/icon.svg"></object>`;
  await tab.route("**/account", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replace("</head>", `${injected}</head>`) });
  });
  await tab.goto("/account");
  await expect
    .poll(() => breaches.toSorted())
    .toEqual(["base-uri", "object-src", "script-src-attr", "script-src-elem", "script-src-elem"]);
  expect(await tab.evaluate(() => window.ran)).toBeUndefined();
});

test("a page on another port, to which the cookie is same-site, can neither write nor frame", async ({
  context,
  signIn,
  server,
}) => {
  const api = await signIn("dev");
  const { id } = await api.token("Not for other sites");
  const html = `<iframe src="${server.url}/tokens"></iframe>
    <form method="post" action="${server.url}/api/v4/personal_access_tokens/${id}/rotate"><button>Go</button></form>`;
  const other = createServer((_, response) => response.setHeader("Content-Type", "text/html").end(html));
  await once(other.listen(0, "127.0.0.1"), "listening");
  try {
    const tab = await context.newPage();
    const unframed = tab.waitForEvent("console", (message) => message.text().includes("frame-ancestors"));
    await tab.goto(`http://127.0.0.1:${other.address().port}`);
    await unframed;
    const [response] = await Promise.all([tab.waitForResponse(/rotate$/), tab.getByRole("button").click()]);
    expect((await response.request().allHeaders()).cookie).toContain("session_token");
    expect([response.status(), (await response.json()).reason]).toEqual([403, "cross_origin"]);
    expect((await api(`GET /personal_access_tokens/${id}`)).revoked).toBe(false);
  } finally {
    other.close();
    other.closeAllConnections();
  }
});
