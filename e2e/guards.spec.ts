import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "./support/fixtures";

// Generated from the files under app/, so a new page is covered with no extra work.

const ROOT = join(import.meta.dirname, "..");
const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).filter((file) => /\.tsx?$/.test(file));
const PAGES = filesIn("app/(signed-in)")
  .filter((file) => file.endsWith("page.tsx"))
  .map((file) => `/${file.replace(/\/?page\.tsx$/, "")}`);

/** The pages for group owners too. Any other below /admin is for admins alone. */
const FOR_OWNERS = ["/admin", "/admin/tokens", "/admin/approvals", "/admin/rules"];
const REFUSED = /^Not found$/;

test("every page sends a stranger to sign-in", async ({ request }) => {
  expect(PAGES.length).toBeGreaterThan(15);
  for (const path of PAGES) {
    const response = await request.get(path.replace("[kind]", "groups").replace("[id]", "1"), { maxRedirects: 0 });
    expect([response.status(), response.headers().location], path).toEqual([
      307,
      expect.stringMatching(/^\/sign-in\?next=/),
    ]);
  }
});

test("every admin page opens for an admin, and refuses those who lack the right", async ({ page, signIn }) => {
  const adminPages = PAGES.filter((path) => path.startsWith("/admin"));
  const titleOf = async (path) => page.goto(path).then(() => page.getByRole("heading", { level: 1 }).innerText());

  for (const [person, refusedOn] of [
    ["root", []],
    ["warden", adminPages.filter((path) => !FOR_OWNERS.includes(path))],
    ["dev", adminPages],
  ]) {
    await signIn(person);
    const refused = [];
    for (const path of adminPages) if (REFUSED.test(await titleOf(path))) refused.push(path);
    expect(refused, person).toEqual(refusedOn);
  }
});

test("no server action exists, so the API's routes are the only way to change anything", () => {
  const sources = ["app", "components", "lib"].flatMap((folder) =>
    filesIn(folder).map((file) => join(ROOT, folder, file)),
  );
  expect(sources.filter((file) => /["']use server["']/.test(readFileSync(file, "utf8")))).toEqual([]);
});
