import { expect, it } from "vitest";
import { formatProblems } from "./problems";

it("groups problems by file, unsafe ones first", () => {
  const text = formatProblems([
    { file: "a.yml", message: "Plural.", fix: "Rename it.", unsafe: false },
    { file: "b.yml", message: "Plural.", fix: "Rename it.", unsafe: false },
    { file: "b.yml", message: "Broken.", fix: "Mend it.", unsafe: true },
  ]);
  expect(text).toBe(`b.yml
  unsafe: Broken.
    fix: Mend it.
  error: Plural.
    fix: Rename it.

a.yml
  error: Plural.
    fix: Rename it.

3 problems, 1 unsafe. The server does not start with an unsafe catalog.`);
});

it("shows control and invisible characters as escapes", () => {
  const text = formatProblems([{ file: "\u001b[2J.yml", message: "read\u200b_job", fix: "Retype it.", unsafe: false }]);
  expect(text).toContain("\\u{1b}[2J.yml\n  error: read\\u{200b}_job");
  expect(text).toContain("1 problem, none unsafe.");
});

it("says when there is nothing to report", () => {
  expect(formatProblems([])).toBe("The catalog has no problems.");
});
