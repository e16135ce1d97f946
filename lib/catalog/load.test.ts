import { join } from "node:path";
import { expect, it } from "vitest";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { loadCatalog } from "./load";
import {
  bundle,
  type Files,
  JOB,
  loadWith,
  RUN_JOB,
  rawFile,
  runJob,
  SHIPPED_CONFIG,
  writeConfig,
} from "./test-config";
import { catalogTree } from "./tree";

const action = (name: string, extra: object = {}): Files => ({
  ...rawFile(name, "job"),
  [`${JOB}/${name}.yml`]: bundle(`${name}_job`, [`${name}_job`], extra),
});

it("gives the tree exactly its published keys, without deprecated bundles or what they leave empty", () => {
  const { catalog } = loadWith({
    [RUN_JOB]: runJob({ deprecated: true }),
    [`${BUNDLES_DIR}/old/build/read.yml`]: bundle("read_build", ["read_job"], { deprecated: true }),
  });
  const permissions = [{ name: "read_job", action: "read", description: "Bundle.", boundaries: ["project"] }];
  expect(catalogTree(catalog)).toStrictEqual({
    categories: [
      { key: "ci_cd", name: "Ci Cd", resources: [{ key: "job", name: "Job", description: "Jobs.", permissions }] },
    ],
  });
});

it("still resolves a deprecated bundle, for the tokens that hold it", () => {
  const { catalog } = loadWith({ [`${JOB}/retry.yml`]: bundle("retry_job", ["retry_job"], { deprecated: true }) });
  expect(catalog.bundlesByRaw.get("retry_job")).toMatchObject([
    { name: "retry_job", offered: false, deprecated: true },
    { name: "run_job", offered: true, deprecated: false },
  ]);
});

it("takes titles from metadata, and generates a missing description", () => {
  const { catalog } = loadWith({
    [`${BUNDLES_DIR}/ci_cd/.metadata.yml`]: "name: CI/CD",
    [`${JOB}/.metadata.yml`]: "name: CI Job",
  });
  expect(catalog.categories).toMatchObject([
    { name: "CI/CD", resources: [{ name: "CI Job", description: "Lets a token read and run CI Job resources." }] },
  ]);
  expect(catalog.assignable.get("run_job")?.title).toBe("CI Job: Run");
});

it("orders actions read, create, update, others, destructive", () => {
  const { catalog } = loadWith({
    ...action("delete"),
    ...action("update"),
    ...action("create"),
    ...action("archive", { destructive: true }),
    ...action("block", { destructive: false }),
  });
  const actions = catalog.categories[0]?.resources[0]?.permissions.map((each) => each.action);
  expect(actions).toEqual(["read", "create", "update", "block", "run", "archive", "delete"]);
});

it("drops a preset's unknown permissions, and a preset that has no others", () => {
  const { catalog } = loadWith({
    "authz/presets/some.yml": { name: "Some", description: "Preset.", permissions: ["fly_job", "read_job"] },
    "authz/presets/none.yml": { name: "None", description: "Preset.", permissions: ["fly_job"] },
  });
  expect(catalog.presets).toEqual([{ key: "some", name: "Some", description: "Preset.", permissions: ["read_job"] }]);
});

it.each(["absent", "authz", RUN_JOB])("finds no catalog in the path %s", (path) => {
  expect(loadCatalog(join(writeConfig(), path)).problems).toMatchObject([{ file: "authz", unsafe: true }]);
});

it.each<[string, Files]>([
  [BUNDLES_DIR, { [RUN_JOB]: null, [`${JOB}/read.yml`]: null }],
  [RAW_DIR, Object.fromEntries(["read", "play", "retry"].map((name) => [`${RAW_DIR}/job/${name}.yml`, null]))],
])("reports an empty %s once", (file, changes) => {
  expect(loadWith(changes).problems).toMatchObject([{ file, unsafe: true }]);
});

it("grants nothing at all when a problem is unsafe", () => {
  const { catalog } = loadWith({ [RUN_JOB]: runJob({ deprecate: true }) }, { defaultsDir: SHIPPED_CONFIG });
  const { site: _grantsNothing, ...grants } = catalog;
  expect(Object.values(grants).flatMap((part) => [...part])).toEqual([]);
});

it("cannot be changed after loading", () => {
  const { catalog } = loadWith({}, { defaultsDir: SHIPPED_CONFIG });
  const changes = [
    () => (catalog.assignable as Map<string, unknown>).delete("run_job"),
    () => (catalog.anonymous as Set<string>).add("read_job"),
    () => (catalog.roles.get(10)?.permissions.project as Set<string> | undefined)?.add("read_job"),
    () => (catalog.assignable.get("read_job")?.permissions as string[] | undefined)?.push("retry_job"),
    () => Object.assign(catalog.categories[0] ?? {}, { name: "Other" }),
  ];
  for (const change of changes) expect(change).toThrow(TypeError);
});
