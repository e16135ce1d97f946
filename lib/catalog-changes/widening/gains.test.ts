import { expect, test } from "vitest";
import { bundle, JOB, loadWith, RUN_JOB, rawFile, runJob } from "@/lib/catalog/test-config";
import { Gains } from "./gains";
import { meaningsOf } from "./meanings";

const legacy = (name, permissions, more) => ({
  [`authz/legacy_scopes/${name}.yml`]: { name, description: "Scope.", permissions, ...more },
});
const BASE = { ...legacy("api", "all"), ...legacy("read_api", ["read_*"]), ...legacy("ci", ["play_job"]) };
const meanings = (changes, retry = "retry_job") => {
  const operations = [{ name: "POST /retry", permissions: [retry], boundaryTypes: ["project"] }];
  const { catalog } = loadWith({ ...BASE, ...changes });
  expect(catalog.raw.size).toBeGreaterThan(0);
  return JSON.parse(JSON.stringify(meaningsOf(catalog, operations)));
};

const on = (type, id, ancestorIds, ...permissions) => ({
  access: "selected_memberships",
  placeId: id,
  place: { type, id, ancestorIds },
  permissions,
});
const TOKENS = {
  project: { kind: "granular", scopes: [on("project", 2, [1], "run_job")] },
  group: { kind: "granular", scopes: [on("group", 1, [], "run_job")] },
  both: { kind: "granular", scopes: [on("project", 2, [1], "run_job"), on("group", 1, [], "read_job")] },
  stale: { kind: "granular", scopes: [on("project", 2, [1], "stop_job", "constructor")] },
  ...Object.fromEntries(
    ["api", "read_api", "ci"].map((n) => [n, { kind: "legacy", scopes: [n], tokenType: "personal" }]),
  ),
};
const gainers = (before, after) => {
  const gains = new Gains(before, after);
  const each = Object.entries(TOKENS).map(([name, grant]) => [name, gains.of(grant, 9)?.gained.join()]);
  return Object.fromEntries(each.filter(([, gained]) => gained));
};

test.each([
  ["nothing changes", {}, {}],
  ["a bundle shrinks", { [RUN_JOB]: bundle("run_job", ["play_job"]) }, {}],
  [
    "a bundle takes a new raw permission",
    { ...rawFile("read", "log"), [RUN_JOB]: bundle("run_job", ["play_job", "retry_job", "read_log"]) },
    { project: "read_log", group: "read_log", both: "read_log", read_api: "read_log" },
  ],
  [
    "a raw permission moves",
    { [`${JOB}/read.yml`]: null, [RUN_JOB]: bundle("run_job", ["play_job", "retry_job", "read_job"]) },
    { project: "read_job", group: "read_job" },
  ],
  [
    "a bundle takes a boundary",
    { [RUN_JOB]: runJob({ boundaries: ["project", "group"] }) },
    { group: "play_job,retry_job" },
  ],
  [
    "a vanished name comes back",
    { ...rawFile("stop", "job"), [`${JOB}/stop.yml`]: bundle("stop_job", ["stop_job"]) },
    { stale: "stop_job" },
  ],
  ["a legacy scope takes all", legacy("ci", "all"), { ci: "everything" }],
  ["a legacy scope takes a power", legacy("ci", ["play_job"], { unlocks: "sudo" }), { ci: "sudo" }],
])("who gains when %s", (_, changes, expected) => {
  expect(gainers(meanings({}), meanings(changes))).toEqual(expected);
});

test("a renamed raw permission is no gain, but one that guards something else is", () => {
  const changes = {
    "authz/permissions/job/retry.yml": null,
    ...rawFile("rerun", "job"),
    [RUN_JOB]: bundle("run_job", ["play_job", "rerun_job"]),
  };
  expect(gainers(meanings({}), meanings(changes, "rerun_job"))).toEqual({});
  expect(gainers(meanings({}), meanings(changes, "play_job"))).toMatchObject({ project: "rerun_job" });
});
