import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { load as fromYaml, dump as toYaml } from "js-yaml";
import { expect, test } from "vitest";
import { vocabularyOf } from "@/lib/api/calls/vocabulary";
import { readCalls } from "@/lib/calls/read-calls";
import { loadCatalog } from "@/lib/catalog/load";
import { JOB, RUN_JOB, rawFile, roleFile, writeConfig } from "@/lib/catalog/test-config";
import { readDirectoryFile } from "@/lib/directory/directory-file";
import { readMembersFile } from "@/lib/directory/members-file";
import { AppError } from "@/lib/errors/app-error";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";
import { generateSecret, isWellFormed } from "@/lib/tokens/secret";
import { scratchFolder } from "@/test/support/scratch";
import { AWKWARD_VALUES, damaged, fuzzing } from "./awkward";

const SECRET = generateSecret("swpat_", Buffer.alloc(32, 7));
const YAML_SYNTAX = [
  "\n",
  "\t",
  ": ",
  "- ",
  "&a ",
  "*a",
  "<<: ",
  "!!binary ",
  "!%ZZ ",
  "? ",
  "|\n",
  "\n---\n",
  '"\\0"',
  "[",
  "{",
];

/** The document with one value, at any depth, replaced by an awkward one. */
function withAwkwardValue(text) {
  return fc
    .tuple(fc.array(fc.nat(20), { minLength: 1, maxLength: 4 }), fc.constantFrom(...AWKWARD_VALUES))
    .map(([way, value]) => {
      const change = (node, [step, ...rest]) => {
        const keys = typeof node === "object" && step !== undefined ? Object.keys(node) : [];
        const key = keys[step % keys.length];
        return key === undefined ? value : Object.assign(node, { [key]: change(node[key], rest) });
      };
      return JSON.stringify(change(fromYaml(text), way));
    });
}

/** As the bytes of a file, which may be in another encoding, or cut off anywhere. */
const saved = (texts) =>
  fc
    .tuple(texts, fc.constantFrom("utf8", "utf8", "utf8", "utf16le", "latin1"), fc.constantFrom(0, 0, 0, 1, 7))
    .map(([text, encoding, cut]) => Buffer.from(text, encoding).subarray(0, cut ? -cut : undefined));

const brokenYaml = (text) => saved(fc.oneof(damaged([text], YAML_SYNTAX), withAwkwardValue(text)));

test("no damaged secret passes for a whole one", () => {
  expect(isWellFormed(SECRET)).toBe(true);
  fc.assert(
    fc.property(damaged([SECRET]), (text) => isWellFormed(text) === (text === SECRET)),
    fuzzing(1000),
  );
});

test("a damaged catalog loads, or has its problems listed and, if one is unsafe, grants nothing", () => {
  const needs = { permissions: ["read_job"], boundary_type: "project" };
  const files = {
    ...rawFile("read", "job"),
    ...roleFile("guest", 10, { permissions: ["read_job"] }),
    ...roleFile("owner", 50, { inherits_from: ["guest"], permissions: ["retry_job"] }),
    [RUN_JOB]: {
      name: "run_job",
      description: "Run.",
      permissions: ["play_job", "retry_job"],
      boundaries: ["project"],
    },
    [`${JOB}/.metadata.yml`]: { name: "Job", description: "Jobs." },
    "authz/presets/ci.yml": { name: "CI", description: "CI.", permissions: ["run_job"] },
    "authz/features/ci.yml": { name: "CI", description: "CI.", permissions: ["play_job"] },
    "authz/legacy_scopes/ci.yml": {
      name: "ci",
      description: "CI.",
      breadth: "narrow",
      token_types: ["personal"],
      permissions: ["read_job"],
    },
    "apis/ci.yml": {
      name: "ci",
      boundary_by: "path",
      operations: [
        { method: "GET", path: "/{repo*}.git/jobs/{id}", query: { a: "b" }, ...needs, boundary_param: "repo" },
      ],
    },
  };
  const root = writeConfig(files);
  expect(loadCatalog(root).problems.filter(({ unsafe }) => unsafe)).toEqual([]);
  const changes = Object.entries(files).map(([path, content]) =>
    fc.tuple(fc.constant(join(root, path)), brokenYaml(toYaml(content))),
  );
  fc.assert(
    fc.property(fc.oneof(...changes), ([path, bytes]) => {
      const before = readFileSync(path);
      writeFileSync(path, bytes);
      try {
        const { catalog, problems } = loadCatalog(root);
        expect(catalog.assignable.size === 0).toBe(problems.some(({ unsafe }) => unsafe));
      } finally {
        writeFileSync(path, before);
      }
    }),
    { ...fuzzing(200), examples: [[[join(root, "authz/permissions/job/read.yml"), "name: { toString: 1 }"]]] },
  );
});

const DIRECTORY = `users:
  - { username: dev, name: Dév, email: dev@example.com, password: a-long-passphrase, admin: false }
groups:
  - { path: acme, visibility: public, members: { dev: maintainer } }
projects: [{ path: acme/api, description: API }]
`;
const SHEETS = [
  'username,path,role,notes\r\ndev,acme,maintainer,"one, ""two""\nthree"\r\neve,acme/api,30,\r\n',
  "\ufeffsep=;\nMembers;;\n\nUser;Group;Access level\ndév;acme;30,0\n",
];

test.each([
  ["directory file", readDirectoryFile, [DIRECTORY], brokenYaml(DIRECTORY)],
  [
    "sheet of members",
    readMembersFile,
    SHEETS,
    saved(damaged(SHEETS, ['"', '""', ",", ";", "\t", "\r", "\n", "role"])),
  ],
])("a damaged %s is read, or refused in words", (_, read, whole, contents) => {
  const path = join(scratchFolder(), "file");
  const outcomeOf = (bytes) => {
    writeFileSync(path, bytes);
    try {
      return read(path) && "read";
    } catch (error) {
      if (error instanceof AppError) return "refused";
      throw error;
    }
  };
  for (const text of whole) expect(outcomeOf(text)).toBe("read");
  const outcomes = new Set();
  fc.assert(
    fc.property(contents, (bytes) => void outcomes.add(outcomeOf(bytes))),
    fuzzing(200),
  );
  expect(outcomes).toEqual(new Set(["read", "refused"]));
});

test("damaged calls are read as far as they go", () => {
  const vocabulary = vocabularyOf(readSafeConfiguration(readSettings({})));
  const url = "https://git.example.com/api/v4/projects/acme%2Fapi/jobs";
  const postData = { mimeType: "application/json", text: '{"project_id":5}' };
  const pastes = [
    `GET /projects/:id/jobs?per_page=5\nPOST /user/runners {"project_id": 5}`,
    `P=5\ncurl -sS -H "PRIVATE-TOKEN: ${SECRET}" -d @- "${url}/$P/retry" <<'EOF' | jq .\n{"a": 1}\nEOF\n`,
    `query Q($p: ID! = "a/b") { project(fullPath: $p) { ...F } } fragment F on Project { jobs { nodes { id } } }`,
    JSON.stringify({ log: { entries: [{ request: { method: "POST", url: `${url}/1/play`, postData } }] } }),
    `10.0.0.1 - - [01/Jan/2030:00:00:00 +0000] "GET /api/v4/projects/5/jobs HTTP/1.1" 200 12 "-" "curl"`,
    "name: Tool\ncalls:\n  - GET /projects/:id/jobs\n  - { call: GET /user, why: To greet }\n",
  ];
  for (const paste of pastes) expect(readCalls(paste, vocabulary).calls, paste).not.toEqual([]);
  const syntax = [...YAML_SYNTAX, "$(", "${", "`", "\\\n", "<<", "&&", "...F", "}", '"""', "%2F", "curl ", "\\u0000"];
  const json = pastes.filter((paste) => /^(\{|name:)/.test(paste));
  fc.assert(
    fc.property(fc.oneof(damaged(pastes, syntax), ...json.map(withAwkwardValue)), (text) => {
      expect(JSON.stringify(readCalls(text, vocabulary))).not.toContain(SECRET);
    }),
    fuzzing(600),
  );
});
