import { Command } from "commander";
import { afterAll, describe, expect, test, vi } from "vitest";
import { findDirective } from "@/lib/api/graphql/enforce/find-directive";
import { objectTypesOf } from "@/lib/api/graphql/enforce/guard";
import { planOf } from "@/lib/api/graphql/enforce/plan";
import { skipRuleOf } from "@/lib/api/graphql/enforce/skip-rules";
import { assembleSchema } from "@/lib/api/graphql/schema";
import { managementGraph } from "@/lib/api/graphql/tokens/graph";
import { addCatalogCommands } from "@/lib/cli/catalog";
import { readConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";
import { oddGraph } from "./odd-schema";

const served = vi.hoisted(() => ({ graph: undefined }));
afterAll(() => vi.doUnmock("@/lib/sample/graphql/graph"));
vi.mock("@/lib/sample/graphql/graph", () => ({
  get sampleGraph() {
    return served.graph;
  },
}));
const { sampleGraph } = await vi.importActual("@/lib/sample/graphql/graph");

const shipped = assembleSchema([managementGraph, sampleGraph]);
const odd = assembleSchema([oddGraph]);

function fieldAt(name) {
  const [typeName, fieldName] = name.split(".");
  const type = shipped.getType(typeName) ?? odd.getType(typeName);
  return [type, type.getFields()[fieldName]];
}

test.each([
  ["Thing.own", "field", "read_member"],
  ["Thing.pinned", "field", "read_snippet"],
  ["Thing.inherited", "implementing type", "read_job"],
  ["GroupMember.user", "implementing type", "read_member"],
  ["Query.issue", "return type", "read_issue"],
  ["Thing.leaves", "return type", "read_label"],
  ["Thing.leafPage", "return type", "read_label"],
  ["Issue.title", "owner type", "read_issue"],
])("the directive of %s is on the %s", (name, on, permission) => {
  expect(findDirective(...fieldAt(name))).toMatchObject({ on, directive: [{ permissions: [permission] }] });
});

test.each([
  ["CreateIssuePayload.issue", "payload"],
  ["CreateIssuePayload.errors", "payload"],
  ["Issue.userPermissions", "permission_metadata"],
  ["IssuePermissions.readIssue", "permission_metadata"],
  ["GroupMemberConnection.nodes", "wrapper"],
  ["GroupMemberEdge.cursor", "wrapper"],
  ["Group.groupMembers", "traversal"],
  ["Thing.branches", "traversal"],
  // One for each condition of a traversal: a directive of its own, no owner's, none returned, and a leaf.
  ["Thing.ownBranches", undefined],
  ["Query.issue", undefined],
  ["Group.name", undefined],
  ["Project.languages", undefined],
])("the skip rule of %s is %s", (name, rule) => {
  expect(skipRuleOf(...fieldAt(name))).toBe(rule);
});

test("every field that can be denied is nullable, so that a denial takes no other field with it", () => {
  const checked = objectTypesOf(shipped).flatMap((type) =>
    Object.values(type.getFields()).filter((field) => planOf(shipped, type, field).kind !== "skip"),
  );
  expect(checked.length).toBeGreaterThan(100);
  expect(checked.filter((field) => String(field.type).endsWith("!"))).toEqual([]);
});

describe("the list of operations", () => {
  served.graph = sampleGraph;
  const { graphqlOperations } = readConfiguration(readSettings({}));

  test("has each kind, with a summary", () => {
    const at = (...boundaryTypes) => ({ summary: expect.any(String), boundaryTypes });
    expect(graphqlOperations).toEqual(
      expect.arrayContaining([
        { kind: "query", name: "issue", permissions: ["read_issue"], ...at("project") },
        {
          kind: "mutation",
          name: "runnerCreate",
          permissions: ["create_runner"],
          ...at("project", "group", "instance"),
        },
        { kind: "type", name: "Label", permissions: ["read_label"], ...at("project", "group") },
        { kind: "field", name: "Group.runners", permissions: ["read_runner"], ...at("group") },
      ]),
    );
    expect(graphqlOperations.filter(({ summary }) => !summary)).toEqual([]);
  });

  test("shows that no mutation needs only to read, and that nothing else needs more", () => {
    const onlyReads = ({ permissions }) => permissions.every((name) => name.startsWith("read_"));
    expect(graphqlOperations.filter((operation) => onlyReads(operation) === (operation.kind === "mutation"))).toEqual(
      [],
    );
  });
});

describe("catalog validate", () => {
  function validate(graph) {
    served.graph = graph;
    const program = new Command();
    addCatalogCommands(program);
    return program.parseAsync(["catalog", "validate"], { from: "user" });
  }

  test("passes on the shipped schema", async () => {
    const printed = vi.spyOn(console, "log").mockImplementation(() => {});
    await validate(sampleGraph);
    expect(printed).toHaveBeenCalledWith(expect.stringContaining("The catalog is valid"));
  });

  test("fails on each mistake, and names it", async () => {
    const { message } = await validate(oddGraph).catch((error) => error);
    for (const problem of [
      "GraphQL type Bare has no @granularScope directive.",
      "GraphQL mutation undeclared has no @granularScope directive.",
      "GraphQL query noDirective has no @granularScope directive.",
      '"read_minds" is not defined, but is needed by GraphQL query unknownPermission.',
      '"boundaries" lacks instance, where "read_job" is needed by GraphQL query wrongBoundaryType.',
      "GraphQL query noPermissions lists no permission.",
      "GraphQL query noBoundary has neither boundary nor boundaryArgument.",
      'GraphQL query badMethod has the invalid boundary method "foo".',
      'GraphQL query badArgument names the argument "path", which it does not have.',
    ])
      expect(message).toContain(problem);
  });
});
