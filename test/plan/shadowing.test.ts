import fc from "fast-check";
import { expect, test } from "vitest";
import { ambiguousPairs } from "@/lib/catalog/apis/ambiguity";
import { matchRequest } from "@/lib/catalog/apis/match";
import { readOperation } from "@/lib/catalog/apis/read-operation";
import { ProblemLog } from "@/lib/catalog/problems";
import { compare } from "@/lib/catalog-changes/plan/compare";
import { outsideOperationsOf } from "@/lib/catalog-changes/plan/outside-operations";
import { verdictsOf } from "@/lib/catalog-changes/plan/verdicts";
import { sideOf, startingModel } from "./edits";

const { catalog } = sideOf(startingModel());

function apiOf(entries) {
  const settings = { api: "shop", basePath: "", defaultBy: "path" };
  const operations = entries.flatMap((entry) => readOperation(new ProblemLog(), { path: "" }, entry, 1, settings));
  return { name: "shop", operations };
}

function planOf(before, after) {
  const side = (api) => ({ catalog, operations: outsideOperationsOf({ apis: new Map([["shop", api]]) }) });
  return verdictsOf(compare(side(before), side(after)));
}

const route = (path, extra = {}) => ({
  method: "GET",
  path,
  permissions: ["read_job"],
  boundary_type: "user",
  ...extra,
});
const onRepo = (path, extra) => route(path, { boundary_type: "project", boundary_param: "repo", ...extra });
const FILES = onRepo("/{repo}/files/{file}");

test.each([
  ["renames its parameters", onRepo("/{name}/files/{path}", { boundary_param: "name" }), []],
  ["takes its project from another segment", onRepo("/{owner}/files/{repo}"), ["operation_reading_changed breaking"]],
  ["reads a number as an id", { ...FILES, boundary_by: "id" }, ["operation_reading_changed breaking"]],
  ["lets a slash through", { ...FILES, encoded_slashes: ["file"] }, ["operation_reading_changed breaking"]],
  [
    "stops needing a permission",
    { method: "GET", path: FILES.path, skip: { callers: "anyone", because: "Open." } },
    ["operation_needs_changed widening"],
  ],
  ["needs one more", { ...FILES, permissions: ["read_job", "read_code"] }, ["operation_needs_changed breaking"]],
])("an operation that %s", (_title, now, expected) => {
  expect(planOf(apiOf([FILES]), apiOf([now])).map((each) => `${each.kind} ${each.class}`)).toEqual(expected);
});

test.each([
  ["/{repo}/files/secret", true],
  ["/{repo}/tags/{tag}", false],
  ["/{repo}/{part}/{name}", false],
  ["/{repo}/files", false],
])("whether a new %s takes requests from an older operation: %s", (path, breaks) => {
  expect(planOf(apiOf([FILES]), apiOf([FILES, onRepo(path, { permissions: ["read_code"] })]))).toMatchObject([
    { breaks },
  ]);
});

test("a whole new API is one change, whose id covers each operation", () => {
  const [one, other] = ["read_job", "read_code"].map((raw) =>
    planOf(apiOf([]), apiOf([FILES, route("/a", { permissions: [raw] })])),
  );
  expect(one).toMatchObject([{ kind: "api_added", class: "widening" }]);
  expect(one[0].id).not.toBe(other[0].id);
});

const segment = fc.constantFrom("a", "a", "b", "A", "a.json", "{}", "{}", "{}.json", "a{}", "{*}", "{*}.json");
const anyEntry = fc.record({
  method: fc.constantFrom("GET", "GET", "HEAD"),
  path: fc
    .tuple(fc.array(segment, { minLength: 1, maxLength: 3 }), fc.constantFrom("", "", "", "/"))
    .map(([parts, end]) => `/${parts.map((part, i) => part.replace("{", `{p${i}`)).join("/")}${end}`),
  query: fc.constantFrom({}, {}, { x: "1" }, { x: "2" }),
  permissions: fc.constantFrom(["read_job"], ["read_code"]),
  boundary_type: fc.constant("user"),
});

const WORDS = ["a", "b", "A", "a.json", "ab", "z.json"];
const below = (paths) => paths.flatMap((path) => WORDS.map((word) => `${path}/${word}`));
const PATHS = [below([""]), below(below([""])), below(below(["/a", "/b"]))].flat();
const REQUESTS = PATHS.flatMap((path) => [
  ["GET", path],
  ["HEAD", path],
  ["GET", `${path}?x=1`],
  ["GET", `${path}/`],
]);

test("an operation that comes or goes is flagged whenever the real matcher then guards an old request otherwise", () => {
  let handovers = 0;
  const property = fc.property(anyEntry, anyEntry, (staying, other) => {
    const [alone, both] = [apiOf([staying]), apiOf([staying, other])];
    if (both.operations.length < 2 || ambiguousPairs(both.operations).length > 0) return;
    const guardIn = (api, request) => matchRequest(api, ...request).operation?.permissions[0];
    const isHandedOver = REQUESTS.some(
      (request) => guardIn(alone, request) && guardIn(alone, request) !== guardIn(both, request),
    );
    if (!isHandedOver) return;
    handovers += 1;
    expect(planOf(alone, both)).toMatchObject([{ breaks: true }]);
    expect(planOf(both, alone)).toMatchObject([{ widens: true }]);
  });
  fc.assert(property, { seed: 7, numRuns: Number(process.env.PLAN_RUNS ?? 400), endOnFailure: true });
  expect(handovers).toBeGreaterThan(15);
});
