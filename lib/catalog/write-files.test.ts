import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCatalog } from "./load";
import { bundleFile, metadataFile, rawPermissionFile } from "./new-files";
import { RUN_JOB, writeConfig } from "./test-config";
import { writeFiles } from "./write-files";

const listing = (root) => readdirSync(root, { recursive: true }).sort();

test.each(["yes", "null", "a: b # c", "- 1\n- 2", `"it's"`, "012"])("the description %j loads as written", (text) => {
  const root = writeConfig();
  const named = { action: "read", resource: "widget", description: text };
  writeFiles(root, [
    rawPermissionFile(named),
    bundleFile({ ...named, category: "shop", permissions: ["read_widget"], boundaries: ["group"] }),
    metadataFile("shop/widget", { name: undefined, description: text }),
  ]);
  const { catalog, problems } = loadCatalog(root);
  expect(problems).toEqual([]);
  expect(catalog.assignable.get("read_widget")).toMatchObject({ description: text, boundaries: ["group"] });
});

test.each([
  [RUN_JOB, /exists already/],
  ["../outside.yml", /lies outside/],
  ["new/a.yml", /written twice/],
  ["new/a.yml/below.yml", /EEXIST|ENOTDIR/],
])("nothing is written when %s cannot be", (path, message) => {
  const root = writeConfig();
  const before = listing(root);
  const files = ["new/a.yml", path].map((each) => ({ path: each, text: "a: 1\n" }));
  expect(() => writeFiles(root, files)).toThrow(message);
  expect(listing(root)).toEqual(before);
});

test("undoing brings back a replaced file, and removes new files and folders", () => {
  const root = writeConfig();
  const before = readFileSync(join(root, RUN_JOB), "utf8");
  const undo = writeFiles(root, [
    { path: RUN_JOB, text: "a: 1\n", replace: true },
    { path: "new/deep/a.yml", text: "a: 1\n" },
  ]);
  expect(readFileSync(join(root, RUN_JOB), "utf8")).toBe("a: 1\n");
  undo();
  expect([readFileSync(join(root, RUN_JOB), "utf8"), existsSync(join(root, "new"))]).toEqual([before, false]);
});
