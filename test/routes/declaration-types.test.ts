import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "@/lib/files/package-root";

const needs = 'permissions: ["read_job"]';
const skip = 'skip: { callers: "anyone", because: "It is public." }';
const finder = "boundary: async () => null";
const several = 'boundaries: [{ boundaryType: "group", boundaryParam: "group_id" }, { boundaryType: "user" }]';

const COMPILES = {
  "a boundary type": `${needs}, boundaryType: "project"`,
  "a boundary parameter": `${needs}, boundaryType: "group", boundaryParam: "namespace"`,
  "a boundary function": `${needs}, boundaryType: ["project", "instance"], ${finder}`,
  "several boundaries": `${needs}, ${several}`,
  "each row": `${needs}, eachRow: "project"`,
  "a skip": skip,
};

const REFUSED = {
  "no declaration": undefined,
  "an empty declaration": "",
  "no permissions": 'boundaryType: "project"',
  "an empty list of permissions": 'permissions: [], boundaryType: "project"',
  "no boundary": needs,
  "an unknown boundary type": `${needs}, boundaryType: "team"`,
  "a parameter on the user boundary": `${needs}, boundaryType: "user", boundaryParam: "id"`,
  "a function with no type": `${needs}, ${finder}`,
  "a function and a parameter": `${needs}, boundaryType: "project", boundaryParam: "id", ${finder}`,
  "several types with no function": `${needs}, boundaryType: ["project", "group"]`,
  "one boundary and several": `${needs}, boundaryType: "project", ${several}`,
  "an empty list of boundaries": `${needs}, boundaries: []`,
  "each row and a boundary": `${needs}, eachRow: "project", boundaryType: "project"`,
  "a skip with permissions": `${needs}, boundaryType: "project", ${skip}`,
  "a skip with no reason": 'skip: { callers: "anyone" }',
};

const cases = Object.entries({ ...COMPILES, ...REFUSED });

function compile(source) {
  const folder = mkdtempSync(join(tmpdir(), "scopewright-types-"));
  const project = {
    extends: join(PACKAGE_ROOT, "tsconfig.json"),
    compilerOptions: { incremental: false, typeRoots: [join(PACKAGE_ROOT, "node_modules/@types")] },
    include: ["routes.ts"],
  };
  try {
    writeFileSync(join(folder, "routes.ts"), source);
    const config = ts.parseJsonConfigFileContent(project, ts.sys, folder, undefined, join(folder, "tsconfig.json"));
    const program = ts.createProgram(config.fileNames, config.options, undefined, undefined, config.errors);
    // Of this file alone: `npm run typecheck` checks all that it imports.
    const diagnostics = ts.getPreEmitDiagnostics(program, program.getSourceFile(config.fileNames[0]));
    return ts.formatDiagnostics(diagnostics, {
      getCurrentDirectory: () => folder,
      getCanonicalFileName: (name) => name,
      getNewLine: () => "\n",
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test("the compiler refuses a route with no declaration, half of one, or a mix of two", { timeout: 180_000 }, () => {
  const lines = cases.map(([, fields]) => {
    const authorization = fields === undefined ? "" : `authorization: { ${fields} },`;
    return `route({ method: "GET", path: "/x", summary: "Show x", ${authorization} handle: () => null });`;
  });
  const output = compile([...lines, 'import { route } from "@/lib/api/route";'].join("\n"));

  const errors = output.split("\n").filter((line) => line.includes("error TS"));
  const culprits = errors.map((error) => cases[error.match(/^routes\.ts\((\d+),/)?.[1] - 1]?.[0] ?? error);
  expect([...new Set(culprits)]).toEqual(Object.keys(REFUSED));
  expect(output).toContain("Property 'authorization' is missing");
});
