import { describe, expect, test } from "vitest";
import { currentNames } from "./renames";
import { bundle, type Files, JOB, loadWith, RUN_JOB, runJob } from "./test-config";

const MIGRATION = "authz/migrations/1.yml";
const START = `${JOB}/start.yml`;
const BOTH = ["play_job", "retry_job"];
const RENAMED: Files = {
  [RUN_JOB]: runJob({ deprecated: true }),
  [START]: bundle("start_job", BOTH),
  [MIGRATION]: "from: run_job\nto: start_job\n",
};
const SPLIT_OFF: Files = {
  [`${JOB}/retry.yml`]: bundle("retry_job", ["retry_job"]),
  [MIGRATION]: { from: "run_job", to: ["run_job", "retry_job"] },
};

describe("a migration file", () => {
  test("is read, and presets follow it without an error", () => {
    const preset = { name: "CI", description: "CI.", permissions: ["read_job", "run_job"] };
    const { catalog, problems } = loadWith({ ...RENAMED, "authz/presets/ci.yml": preset });
    expect(problems).toEqual([]);
    expect(catalog.renames).toEqual([
      { file: MIGRATION, from: "run_job", to: ["start_job"], reversed: false, retired: false },
    ]);
    expect(catalog.presets[0].permissions).toEqual(["read_job", "start_job"]);
  });

  test("retires when the old file goes, and still leads through later renames", () => {
    const { catalog, problems } = loadWith({
      ...RENAMED,
      [RUN_JOB]: null,
      [START]: bundle("start_job", BOTH, { deprecated: true }),
      [`${JOB}/launch.yml`]: bundle("launch_job", BOTH),
      "authz/migrations/2.yml": { from: "start_job", to: ["launch_job"] },
    });
    expect([problems, catalog.renames.map(({ retired }) => retired)]).toEqual([[], [true, false]]);
    expect(currentNames(catalog, ["run_job", "read_job"])).toEqual(["launch_job", "read_job"]);
  });

  test("lets a bundle share what is being split off it, and only then", () => {
    expect(loadWith(SPLIT_OFF).problems).toEqual([]);
    expect(loadWith({ ...SPLIT_OFF, [MIGRATION]: null }).problems[0].message).toMatch(/is also in/);
  });

  test.each([
    ["a further permission", { [START]: bundle("start_job", [...BOTH, "read_job"]) }, /hold more.*read_job \(project/],
    ["a further boundary", { [START]: bundle("start_job", BOTH, { boundaries: ["project", "group"] }) }, /hold more/],
    ["a permission less", { [START]: bundle("start_job", ["play_job"]) }, /hold less.*retry_job/],
    ["another boundary", { [START]: bundle("start_job", BOTH, { boundaries: ["group"] }) }, /hold less/],
    ["an unrelated bundle", { [MIGRATION]: { from: "run_job", to: ["start_job", "read_job"] } }, /hold more/],
    ["unequal sides, reversed", { [MIGRATION]: { from: "read_job", to: ["start_job"], reversed: true } }, /hold more/],
    ["an undefined name", { [START]: null }, /"start_job" is not defined/],
    ["itself", { [MIGRATION]: { from: "run_job", to: ["run_job"] } }, /to itself/],
    ["a misspelled key", { [MIGRATION]: { from: "run_job", to: "start_job", reverse: true } }, /Unknown key/],
    ["a rival", { "authz/migrations/2.yml": { from: "run_job", to: "read_job" } }, /also renames/],
    ["a circle", { "authz/migrations/2.yml": { from: "start_job", to: "run_job" } }, /back to itself/],
    [
      "an old bundle that has shrunk already",
      { ...SPLIT_OFF, [START]: null, [RUN_JOB]: bundle("run_job", ["play_job"]) },
      /hold more.*retry_job/,
    ],
  ])("with %s is unsafe", (_, changes, message) => {
    const { catalog, problems } = loadWith({ ...RENAMED, ...changes });
    expect(problems).toContainEqual(expect.objectContaining({ unsafe: true, message: expect.stringMatching(message) }));
    expect(catalog.renames).toEqual([]);
  });
});
