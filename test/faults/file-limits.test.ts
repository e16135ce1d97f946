import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { JOB, writeConfig } from "@/lib/catalog/test-config";
import { scopewright } from "@/test/cli/run";
import { scratchFolder } from "@/test/support/scratch";

const capped = { env: { NODE_OPTIONS: "--max-old-space-size=96" } };
// Sparse, so it takes no room, and far more than could be read.
const HUGE_BYTES = 20 * 1024 ** 3;
/** 10 to the 30th items, written out. */
const ALIASES = Array.from({ length: 30 }, (_, i) => `a${i}: &a${i} [${Array(10).fill(i ? `*a${i - 1}` : "x")}]`).join(
  "\n",
);

test("under a memory cap, catalog files past a limit are refused by name", async () => {
  const config = writeConfig({
    [`${JOB}/over.yml`]: "#".repeat(256 * 1024 + 1),
    [`${JOB}/huge.yml`]: "",
    [`${JOB}/aliases.yml`]: ALIASES,
    [`${JOB}/nested.yml`]: "[".repeat(200_000),
  });
  truncateSync(join(config, JOB, "huge.yml"), HUGE_BYTES);
  const { code, stdout, stderr } = await scopewright(["catalog", "validate", "--config", config], capped);
  expect(code).toBe(1);
  for (const said of [
    /over\.yml\s.*limit of 256 KiB/,
    /huge\.yml\s.*limit of 256 KiB/,
    /aliases\.yml\s.*aliases expand to too much/,
    /nested\.yml\s.*deep/,
  ])
    expect(stdout + stderr).toMatch(said);
});

test.each([
  ["huge.yml", "", "limit of 50 MiB"],
  ["huge.csv", "", "limit of 50 MiB"],
  ["aliases.yml", ALIASES, "aliases expand to too much"],
])("under a memory cap, the import file %s is refused", async (name, content, words) => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, name), content);
  if (!content) truncateSync(join(cwd, name), HUGE_BYTES);
  expect(await scopewright(["directory", "import", name], { ...capped, cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(words),
  });
});
