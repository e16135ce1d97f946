import { renameSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { loadCatalog } from "./load";
import { bundle, type Files, JOB, loadWith, RUN_JOB, rawFile, runJob, writeConfig } from "./test-config";

const YAML =
  "name: run_job\ndescription: Bundle.\npermissions:\n  - play_job\n  - retry_job\nboundaries:\n  - project\n";
const ANCHORED = `.shared: &shared { description: Bundle., boundaries: [project] }
x-raw: &raw [play_job, retry_job]
<<: *shared
name: run_job
permissions: *raw`;

describe("files as people save them", () => {
  it.each<[string, Files]>([
    ["a byte-order mark", { [RUN_JOB]: `\uFEFF---\n${YAML}` }],
    ["UTF-16", { [RUN_JOB]: Buffer.from(`\uFEFF${YAML}`, "utf16le") }],
    ["CRLF", { [RUN_JOB]: YAML.replaceAll("\n", "\r\n") }],
    ["the .yaml ending", { [RUN_JOB]: null, [`${JOB}/run.yaml`]: YAML }],
    ["the .YML ending", { [RUN_JOB]: null, [`${JOB}/run.YML`]: YAML }],
    [".metadata.yaml", { [`${JOB}/.metadata.yml`]: null, [`${JOB}/.metadata.yaml`]: "description: Jobs." }],
    ["comments", { [RUN_JOB]: `# Jobs\n${YAML.replaceAll("\n", " # note\n")}` }],
    ["anchors and merges", { [RUN_JOB]: ANCHORED }],
    ["repeated list entries", { [RUN_JOB]: runJob({ permissions: ["play_job", "retry_job", "play_job"] }) }],
    ["deprecated: no", { [RUN_JOB]: `${YAML}deprecated: no` }],
    ["an empty category metadata file", { [`${BUNDLES_DIR}/ci_cd/.metadata.yml`]: "" }],
    ["a category with nothing in it", { [`${BUNDLES_DIR}/later/.metadata.yml`]: "name: Later" }],
    [
      "stray files",
      {
        "authz/README.md": "# Ours",
        [`${JOB}/.DS_Store`]: Buffer.from([0, 0, 0, 1]),
        [`${JOB}/._run.yml`]: Buffer.from([0, 5, 22, 7]),
        [`${JOB}/run.yml~`]: YAML,
        [`${JOB}/README`]: "Jobs",
        [`${BUNDLES_DIR}/.git/x.yml`]: "[",
      },
    ],
  ])("loads the same with %s", (_form, changes) => {
    expect(loadWith(changes)).toEqual({ catalog: loadWith().catalog, problems: [] });
  });

  it("follows links, as a mounted volume has them", () => {
    const root = writeConfig();
    renameSync(join(root, JOB), join(root, "elsewhere"));
    symlinkSync(join(root, "elsewhere"), join(root, JOB));
    expect(loadCatalog(root)).toEqual({ catalog: loadWith().catalog, problems: [] });
  });

  it.each([
    ["a loop", `${JOB}/again`, "..", /link to a folder that contains it/],
    ["a broken link", `${JOB}/stop.yml`, "gone.yml", /does not exist/],
  ])("refuses %s", (_form, file, target, message) => {
    const root = writeConfig();
    symlinkSync(target, join(root, file));
    expect(loadCatalog(root).problems).toMatchObject([{ file, unsafe: true, message: expect.stringMatching(message) }]);
  });
});

describe("files as GitLab writes them", () => {
  it("passes over what does not concern tokens", () => {
    const { catalog, problems } = loadWith({
      ...rawFile("_read_authored", "job", { conditionally_enables: ["read_job"], feature_category: "ci" }),
      [`${RAW_DIR}/job/.metadata.yml`]: "feature_category: ci",
      [`${RAW_DIR}/definitions_todo.txt`]: "read_build",
      [`${BUNDLES_DIR}/type_schema.json`]: "{}",
      [RUN_JOB]: runJob({ feature_category: "ci", available_for: ["granular_access_token", "role"] }),
      "authz/permission_groups/internal/project/features/builds.yml": { permissions: ["read_build"] },
      "authz/routes/todo.txt": "GET /x",
    });
    expect(problems).toEqual([]);
    expect(catalog.raw.has("_read_authored_job")).toBe(true);
    expect([...catalog.assignable.values()].map(({ name, offered }) => [name, offered])).toEqual([
      ["read_job", true],
      ["run_job", true],
    ]);
  });

  it("does not offer a bundle that is only for roles", () => {
    const { catalog } = loadWith({ [RUN_JOB]: runJob({ available_for: ["role"] }) });
    expect(catalog.assignable.get("run_job")).toMatchObject({ offered: false, deprecated: false });
    expect(catalog.categories[0]?.resources[0]?.permissions.map(({ name }) => name)).toEqual(["read_job"]);
  });

  it.each([
    [[{ condition: "admin" }], ["group", "instance"]],
    [[{ condition: "admin", boundaries: ["instance"] }, { condition: "saas" }], ["instance"]],
    [[{ condition: "self_managed" }], []],
  ])("reads assignable_when %j", (conditions, adminOnlyAt) => {
    const { catalog } = loadWith({
      [RUN_JOB]: runJob({ boundaries: ["instance", "group"], assignable_when: conditions }),
    });
    expect(catalog.assignable.get("run_job")?.adminOnlyAt).toEqual(adminOnlyAt);
  });

  it("lets action and resource stand in for the path", () => {
    const content = runJob({ name: "force_delete_build", action: "force_delete", resource: "build" });
    const { catalog, problems } = loadWith({ [RUN_JOB]: content });
    expect(problems).toEqual([]);
    expect(catalog.assignable.get("force_delete_build")).toMatchObject({
      title: "Job: Force Delete",
      destructive: true,
    });
  });

  it("reads _metadata.yml, and fills <actions> with the offered ones", () => {
    const { catalog } = loadWith({
      [`${JOB}/.metadata.yml`]: null,
      [`${JOB}/_metadata.yml`]: "description: You can <actions> jobs.",
      ...rawFile("force_stop", "job"),
      [`${JOB}/force_stop.yml`]: bundle("force_stop_job", ["force_stop_job"]),
      [`${JOB}/play.yml`]: bundle("play_job", ["play_job"], { deprecated: true }),
    });
    expect(catalog.categories[0]?.resources[0]?.description).toBe("You can force stop, read, and run jobs.");
  });
});
