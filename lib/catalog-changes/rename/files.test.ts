import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadCatalog } from "@/lib/catalog/load";
import { bundle, JOB, RUN_JOB, runJob, writeConfig } from "@/lib/catalog/test-config";
import { writeFiles } from "@/lib/catalog/write-files";
import { renameFiles, reversalFiles } from "./files";

const PRESET = "authz/presets/ci.yml";

function folder(changes) {
  const root = writeConfig(changes);
  const load = () => {
    const { catalog, problems } = loadCatalog(root);
    expect(problems).toEqual([]);
    return catalog;
  };
  const write = ({ files }) => writeFiles(root, files) && load();
  return {
    text: (path) => readFileSync(join(root, path), "utf8"),
    rename: (from, to, given = {}) =>
      write(
        renameFiles(root, load(), { from, to: to.split(","), given: new Map(Object.entries(given)), now: new Date(0) }),
      ),
    reverse: (from) => write(reversalFiles(root, load(), from)),
  };
}
const offered = (catalog) =>
  Object.fromEntries(
    [...catalog.assignable.values()].filter((b) => b.offered).map((b) => [b.name, b.permissions.join()]),
  );

describe("catalog rename", () => {
  test("keeps comments and line endings, and a reversal restores the files", () => {
    const old =
      "# Ours\r\nname: run_job\r\ndescription: Run.\r\npermissions: [play_job, retry_job]\r\nboundaries: [project]\r\n";
    const preset = "name: CI\ndescription: CI.\npermissions:\n  # Needed\n  - run_job # to retry\n  - read_job\n";
    const config = folder({ [RUN_JOB]: old, [PRESET]: preset });
    expect(config.rename("run_job", "start_job").assignable.get("start_job").description).toBe("Run.");
    expect(config.text(RUN_JOB)).toBe(`${old}deprecated: true\r\n`);
    expect(config.text(PRESET)).toBe(preset.replace("run_job", "start_job"));

    expect(Object.keys(offered(config.reverse("run_job")))).toEqual(["read_job", "run_job"]);
    expect([config.text(RUN_JOB), config.text(PRESET)]).toEqual([old, preset]);
    expect(config.rename("run_job", "start_job").renames).toMatchObject([{ reversed: false }]);
  });

  test.each([
    ["play_job,retry_job", {}, { play_job: "play_job", retry_job: "retry_job" }],
    ["start_job,rerun_task", { rerun_task: ["retry_job"] }, { start_job: "play_job", rerun_task: "retry_job" }],
    ["run_job,retry_job", {}, { run_job: "play_job,retry_job", retry_job: "retry_job" }],
  ])("splits into %s", (to, given, expected) => {
    const preset = Buffer.from("\ufeffname: CI\ndescription: CI.\npermissions: [run_job]\n", "utf16le");
    const config = folder({ [PRESET]: preset });
    expect(offered(config.rename("run_job", to, given))).toEqual({ read_job: "read_job", ...expected });
    expect(config.text(PRESET)).toContain(`[${to.replace(",", ", ")}]`);
  });

  test("carries over who is offered it, and its warning", () => {
    const erase = bundle("erase_job", ["play_job", "retry_job"], { assignable_when: [{ condition: "admin" }] });
    const catalog = folder({ [RUN_JOB]: null, [`${JOB}/erase.yml`]: erase }).rename("erase_job", "clear_job");
    expect(catalog.assignable.get("clear_job")).toMatchObject({ destructive: true, adminOnlyAt: ["project"] });
  });

  test("adds the migration to a rename that was begun by hand", () => {
    const start = bundle("start_job", ["play_job", "retry_job"]);
    const config = folder({ [RUN_JOB]: runJob({ deprecated: true }), [`${JOB}/start.yml`]: start });
    expect(config.rename("run_job", "start_job").renames).toHaveLength(1);
  });

  test.each([
    ["run_jbo", "start_job", {}, /Did you mean run_job/],
    ["play_job", "start_job", {}, /is a raw permission/],
    ["run_job", "run_job", {}, /has that name already/],
    ["run_job", "../x_job", {}, /not a valid name/],
    ["run_job", "read_job", {}, /No new name takes play_job, retry_job/],
    ["run_job", "start_job,rerun_job", {}, /--give start_job=play_job/],
    ["run_job", "start_job,rerun_job", { start_job: ["read_job"] }, /would widen/],
    ["run_job", "a_job,b_job", { a_job: ["play_job", "retry_job"] }, /left for b_job/],
    ["run_job", "a_job,b_job", { a_job: ["play_job", "retry_job"], b_job: ["play_job"] }, /in two of/],
  ])("refuses %s to %s", (from, to, given, message) => {
    expect(() => folder().rename(from, to, given)).toThrow(message);
  });

  test("undoes renames in a chain only from its end", () => {
    const config = folder();
    config.rename("run_job", "start_job");
    expect(() => config.rename("start_job", "run_job")).toThrow(/--reverse/);
    config.rename("start_job", "launch_job");
    expect(() => config.reverse("run_job")).toThrow(/Reverse that first/);
    config.reverse("start_job");
    expect(Object.keys(offered(config.reverse("run_job")))).toEqual(["read_job", "run_job"]);
  });
});
