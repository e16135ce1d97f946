import { readdirSync } from "node:fs";
import { join, matchesGlob } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { needsFileOf } from "@/lib/calls/needs-file";
import { JOB, loadWith, RUN_JOB, runJob, SHIPPED_CONFIG } from "@/lib/catalog/test-config";
import { fileFormats, generatedSchemas } from "@/lib/cli/catalog-schemas";
import { readYamlFile } from "@/lib/files/read-yaml";

const ajv = new Ajv({ strictTypes: false, allowUnionTypes: true });
const { files } = generatedSchemas("");
const formats = fileFormats().map((format, i) => ({ ...format, validate: ajv.compile(JSON.parse(files[i].text)) }));

/** What the one schema that an editor would pick for this path says. */
function errorsIn(path, document) {
  const picked = formats.filter(({ globs }) => globs.some((glob) => matchesGlob(path, glob)));
  if (picked.length !== 1) return `${picked.length} schemas`;
  const { validate } = picked[0];
  return validate(document) ? null : ajv.errorsText(validate.errors);
}

test("every shipped YAML file has one schema, and fits it", () => {
  const paths = readdirSync(SHIPPED_CONFIG, { recursive: true }).filter((path) => /\.ya?ml$/.test(path));
  const faults = paths.map((path) => [
    path,
    errorsIn(path, readYamlFile(join(SHIPPED_CONFIG, path), { maxBytes: 1e6 })),
  ]);
  expect(paths.length).toBeGreaterThan(600);
  expect(faults.filter(([, errors]) => errors)).toEqual([]);
});

const about = (name, rest) => ({ name, description: "Text.", ...rest });
const ROUTE = { method: "GET", path: "/a", permissions: ["read_job"], each_row: "project" };
const api = (operation) => ({ name: "ci", operations: [{ ...ROUTE, ...operation }] });

// Each: a path, a file that is right, and changes that each make it wrong.
test.each([
  [
    "authz/permissions/job/read.yml",
    about("read_job", { "x-anchor": 1 }),
    [{ name: "ReadJob" }, { description: undefined }, { boundaries: ["org"] }],
  ],
  [
    RUN_JOB,
    runJob({ destructive: "no", assignable_when: [{ condition: "admin" }] }),
    [
      { depreciated: true },
      { deprecated: "maybe" },
      { permissions: [] },
      { boundaries: "project" },
      { available_for: ["all"] },
      { assignable_when: [{ condition: "root" }] },
    ],
  ],
  [`${JOB}/.metadata.yml`, { name: null, description: "Jobs." }, [{ title: "Job" }, { name: ["Job"] }]],
  [
    "authz/roles/guest.yml",
    about("guest", { access_level: 10, permissions: null }),
    [{ access_level: undefined }, { access_level: 1001 }, { access_level: 1.5 }, { inherits: "a" }],
  ],
  [
    "authz/roles/bot.yml",
    about("bot", { permissions: ["read_job"] }),
    [{ access_level: 5 }, { permissions: undefined }],
  ],
  [
    "authz/legacy_scopes/api.yml",
    about("api", { permissions: "all" }),
    [{ permissions: "everything" }, { unlocks: "root" }, { token_types: [] }, { name: "granular" }],
  ],
  ["authz/features/ci.yml", about("CI", { permissions: ["read_job"] }), [{ registry: 1 }, { permissions: undefined }]],
  ["authz/presets/ci.yml", about("CI", { permissions: ["run_job"] }), [{ permissions: "run_job" }]],
  ["authz/migrations/ci.yml", { from: "gone_job", to: "run_job" }, [{ to: [] }, { reverse: true }]],
  [
    "site.yml",
    { words: { group: "équipe", project: { singular: "app" } } },
    [{ management: "both" }, { words: { team: "x" } }, { words: { group: "<b>" } }],
  ],
  [
    "apis/ci.yml",
    api({ method: ["GET", "PUT"] }),
    [
      api({ method: "FETCH" }),
      api({ path: "a" }),
      api({ permissions: undefined }),
      api({ each_row: "org" }),
      api({ kind: "query" }),
      api({ skip: { callers: "anyone", because: "Open." } }),
      api({ query: { a: 1 } }),
    ],
  ],
])("the schema and the loader agree on %s", (path, right, changes) => {
  const verdicts = (document) => {
    const role = { "authz/roles/owner.yml": about("owner", { access_level: 50 }) };
    const { problems } = loadWith({ ...role, [path]: document });
    return [errorsIn(path, JSON.parse(JSON.stringify(document))) === null, problems.length === 0];
  };
  expect(verdicts(right)).toEqual([true, true]);
  for (const change of changes)
    expect(verdicts({ ...right, ...change }), JSON.stringify(change)).toEqual([false, false]);
});

test("the files that the loader does not read have schemas too", () => {
  const needs = { name: "Tool", calls: ["GET /user", { call: "GET /projects", why: "To list." }] };
  expect([errorsIn("a/tool.needs.yml", needs), needsFileOf("", needs).calls.length]).toEqual([null, 2]);
  expect(errorsIn("a/tool.needs.yml", { calls: [{ why: "No call." }] })).toMatch(/call/);
  expect(errorsIn("acknowledged.yml", { changes: [{ id: "c-0123456789ab", reason: "Fine." }] })).toBeNull();
  expect(errorsIn("acknowledged.yml", { changes: [{ id: "all", reason: "Fine." }] })).toMatch(/id must match/);
});
