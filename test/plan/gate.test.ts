import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { bundle, JOB, RUN_JOB, rawFile, runJob, writeConfig } from "@/lib/catalog/test-config";
import { generatedDocs } from "@/lib/cli/catalog-docs";
import { refresh } from "@/lib/cli/generated";
import { lockFolder } from "@/lib/db/folder-lock";
import { readSettings } from "@/lib/server/settings";
import { scopewright } from "@/test/cli/run";
import { scratchFolder } from "@/test/support/scratch";
import { classes, plan, SHOP } from "./shop";

const WIDER = runJob({ permissions: ["play_job", "retry_job", "erase_job"] });
const settingsFor = (config) => readSettings({}, { config, data: join(scratchFolder(), "data") });
const put = (root, path, document) => writeFileSync(join(root, path), JSON.stringify(document));

/** A repository whose config folder lies two levels down, with one commit. */
function repository(prepare = () => {}) {
  const root = scratchFolder();
  const config = join(root, "ops/my config");
  cpSync(writeConfig(SHOP), config, { recursive: true });
  const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };
  const git = (...args) =>
    execFileSync("git", ["-c", "user.name=t", "-c", "user.email=t@example.com", ...args], {
      cwd: root,
      env,
      encoding: "utf8",
    });
  const commit = () => git("add", "-A") + git("commit", "-qm", "change");
  git("init", "-q", "-b", "main");
  prepare(config, root);
  commit();
  return { root, config, git, commit, settings: settingsFor(config) };
}

test("the command exits with 2 until the change is acknowledged, and leaves no database and no trace in git", async () => {
  const { root, config, git } = repository();
  put(config, RUN_JOB, WIDER);
  const status = git("status", "--porcelain");
  // As a hook sets it.
  const env = { PATH: process.env.PATH, GIT_DIR: ".git" };
  const run = (...more) =>
    scopewright(["catalog", "plan", "--from", "main", "--config", "ops/my config", ...more], { cwd: root, env });
  const { code, stdout } = await run();
  expect([code, stdout]).toEqual([2, expect.stringMatching(/WIDENING.*erase_job is added.*No tokens were counted/s)]);
  const passed = await run("--json", "--acknowledge", stdout.match(/c-\w{12}/)[0]);
  expect([passed.code, JSON.parse(passed.stdout).result]).toEqual([0, "acknowledged"]);
  expect([existsSync(join(root, "data")), git("status", "--porcelain")]).toEqual([false, status]);
});

describe("an acknowledgement", () => {
  test("covers its own change, and no other that joins it", async () => {
    const { config, settings } = repository();
    put(config, RUN_JOB, WIDER);
    expect((await plan(settings, { from: "HEAD", record: "Erasing is part of running." })).result).toBe("acknowledged");
    expect((await plan(settings, { from: "HEAD" })).result).toBe("acknowledged");
    put(config, RUN_JOB, { ...WIDER, boundaries: ["project", "group"] });
    const { result, changes } = await plan(settings, { from: "HEAD" });
    expect([result, changes.map(({ acknowledged }) => acknowledged)]).toEqual(["unacknowledged", [true, false]]);
  });

  test("is spent once merged, and can be given again", async () => {
    const { config, settings, commit } = repository();
    put(config, RUN_JOB, WIDER);
    await plan(settings, { from: "HEAD", record: "Once." }, new Date(1));
    put(config, RUN_JOB, runJob());
    commit();
    put(config, RUN_JOB, WIDER);
    expect((await plan(settings, { from: "HEAD" })).result).toBe("unacknowledged");
    await plan(settings, { from: "HEAD", record: "Once." }, new Date(2));
    expect((await plan(settings, { from: "HEAD" })).result).toBe("acknowledged");
  });

  test("of a change that is not there covers nothing, and a wrong one is refused", async () => {
    const config = writeConfig({ ...SHOP, [RUN_JOB]: WIDER });
    const [settings, from] = [settingsFor(config), writeConfig(SHOP)];
    const { result, text } = await plan(settings, { from, acknowledge: ["c-000000000000"] });
    expect([result, text]).toEqual(["unacknowledged", expect.stringContaining("matches no change")]);
    await expect(plan(settings, { from, acknowledge: ["all"] })).rejects.toThrow(/takes the ids/);
    await expect(plan(settings, { from, record: " " })).rejects.toThrow(/needs a reason/);
    put(config, "acknowledged.yml", { changes: [{ id: "c-000000000000" }] });
    await expect(plan(settings, { from })).rejects.toThrow(/acknowledged.yml.*lacks "reason"/);
  });
});

describe("a git ref", () => {
  test("is refused when it could be an option, or names nothing", async () => {
    const { root, settings } = repository();
    for (const from of ["--output=made", "-h", "", "main\nHEAD", "absent", "$(touch made)", "main:ops", "main..main"])
      await expect(plan(settings, { from }), from).rejects.toThrow(/^--from .* (neither a folder|no folder)/s);
    expect(existsSync(join(root, "made")) || existsSync(join(settings.configDir, "made"))).toBe(false);
    await expect(plan(settingsFor(writeConfig()), { from: "main" })).rejects.toThrow(/not in a git repository/);
  });

  test("is read as the loader reads the work tree: links followed, bytes as they are, empty folders kept", async () => {
    const { settings } = repository((config, root) => {
      renameSync(join(config, "authz/roles"), join(root, "shared-roles"));
      symlinkSync("../../../shared-roles", join(config, "authz/roles"));
      writeFileSync(join(root, "run.txt"), `\uFEFF${JSON.stringify(runJob())}`, "utf16le");
      rmSync(join(config, RUN_JOB));
      symlinkSync("../../../../../../../run.txt", join(config, RUN_JOB));
      renameSync(join(config, "authz/legacy_scopes/api.yml"), join(config, "authz/legacy_scopes/.keep"));
    });
    expect((await plan(settings, { from: "main" })).changes).toEqual([]);
  });

  test("with a link that leaves the commit is an error, since the default roles would stand in", async () => {
    const outside = join(writeConfig(SHOP), "authz/roles");
    const { settings } = repository((config) => {
      rmSync(join(config, "authz/roles"), { recursive: true });
      symlinkSync(outside, join(config, "authz/roles"));
    });
    await expect(plan(settings, { from: "main" })).rejects.toThrow(/does not load.*authz\/roles/s);
  });
});

test("built-in operations are compared with the old side's snapshot, and without one the plan says that they were not", async () => {
  const [from, config] = [writeConfig(SHOP), writeConfig(SHOP)];
  expect((await plan(settingsFor(config), { from })).text).toContain("The old side has no operations.json");

  refresh(generatedDocs(settingsFor(from), scratchFolder()), {});
  expect((await plan({ ...settingsFor(config), sampleApi: false }, { from })).changes).toEqual([]);
  const { format, operations } = JSON.parse(readFileSync(join(from, "operations.json"), "utf8"));
  const find = (end) => operations.find(({ name }) => name.endsWith(end));
  Object.assign(find("/jobs/:job_id/retry"), { boundaryTypes: ["group"], reads: {} });
  find("mutation jobPlay").permissions.push("read_job");
  put(from, "operations.json", {
    format,
    operations: operations.filter((each) => each !== find("/jobs/:job_id/play")),
  });
  expect(classes(await plan(settingsFor(config), { from })).sort()).toEqual([
    "widening operation_added POST /api/v4/projects/:id/jobs/:job_id/play",
    "widening operation_boundary_type_changed POST /api/v4/projects/:id/jobs/:job_id/retry",
    "widening operation_needs_changed GraphQL mutation jobPlay",
  ]);
  put(from, "operations.json", { format: 2, operations });
  await expect(plan(settingsFor(config), { from })).rejects.toThrow(
    /not a list of operations that this release can read/,
  );
});

test.each([
  ["a route", ["retry", "job"], "breaking"],
  ["a handler", ["read_confidential", "issue"], "breaking"],
  ["nothing built in", ["polish", "job"], "safe"],
])("renaming a raw permission that %s names", async (_title, [action, resource], worst) => {
  const sideWith = (verb) =>
    writeConfig({
      "authz/permissions/job/retry.yml": null,
      ...rawFile(verb, resource),
      [RUN_JOB]: bundle("run_job", ["play_job", `${verb}_${resource}`]),
      "authz/legacy_scopes/.keep": "",
      "authz/roles/guest.yml": { name: "guest", description: "Role.", access_level: 10 },
    });
  expect((await plan(settingsFor(sideWith("redo")), { from: sideWith(action) })).changes[0].class).toBe(worst);
});

test("an unsafe catalog on either side, or a database that a server holds, is an error that says what to do", async () => {
  const [good, bad] = [writeConfig(), writeConfig({ [`${JOB}/read.yml`]: "name: [" })];
  await expect(plan(settingsFor(bad), { from: good })).rejects.toThrow(/not safe to use/);
  await expect(plan(settingsFor(good), { from: bad })).rejects.toThrow(/does not load/);
  const settings = settingsFor(good);
  mkdirSync(join(settings.dataDir, "database"), { recursive: true });
  onTestFinished(lockFolder(settings.dataDir));
  await expect(plan(settings, { from: good })).rejects.toThrow(/in use.*--no-database/s);
  expect((await plan(settings, { from: good, database: false })).result).toBe("safe");
});
