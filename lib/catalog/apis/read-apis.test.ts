import { expect, test } from "vitest";
import { loadWith } from "@/lib/catalog/test-config";
import { namedOperation } from "./operations";
import { declared, loadShop } from "./test-api";

const job = (extra = {}) => declared("GET /p/{p}/jobs", extra);
const from = (extra) => job({ boundary_param: undefined, ...extra });
const several = (...boundaries) => from({ boundary_type: undefined, boundaries });
const NAMED = { kind: "mutation", name: "Retry", permissions: ["retry_job"], boundary_type: "project" };

test("a config folder needs no apis/", () => {
  const { catalog, problems } = loadWith();
  expect([catalog.apis.size, problems]).toEqual([0, []]);
});

test("an API may be one file or a folder of them", () => {
  const { catalog, problems } = loadWith({
    "apis/my-shop/a.yml": {
      name: "my-shop",
      base_path: "/v2/",
      boundary_by: "id",
      operations: [job({ method: ["get", "PUT"] })],
    },
    "apis/my-shop/b.yaml": { name: "my-shop", operations: [NAMED] },
  });
  const api = catalog.apis.get("my-shop");
  expect([problems, api.title]).toEqual([[], "My Shop"]);
  expect(api.operations.map(({ name }) => name)).toEqual([
    "my-shop: GET /v2/p/{p}/jobs",
    "my-shop: PUT /v2/p/{p}/jobs",
    "my-shop: mutation Retry",
  ]);
  expect(namedOperation(api, "mutation", "Retry").permissions).toEqual(["retry_job"]);
  expect(namedOperation(api, "type", "Retry")).toBeUndefined();
});

test.each([
  [[job({ qeury: { a: "b" } })], /Operation 1 \(GET \/p\/\{p\}\/jobs\): Unknown key "qeury".*Rename it to "query"/],
  [[several({ boundary_type: "project", boundry_param: "p" })], /unknown key "boundry_param"/],
  [[job({ permissions: undefined })], /neither "permissions" nor "skip"/],
  [[job({ permissions: [] })], /"permissions" cannot be/],
  [[job({ skip: { callers: "anyone", because: "x" } })], /"skip" does not go with "permissions"/],
  [[declared("GET /a", { skip: { callers: "anyone" } })], /lacks "because"/],
  [[from({ boundary_type: undefined })], /no boundary/],
  [[from()], /where the project comes from/],
  [[job({ boundary_query: "q" })], /where the project comes from/],
  [[job({ boundary_param: "pp" })], /"pp", which is no parameter of the path/],
  [[from({ boundary_template: "{org}/{p}" })], /"org", which is no parameter/],
  [[from({ boundary_template: { p: null } })], /text in quotes/],
  [[from({ boundary_query: "p" })], /which is in the path/],
  [[job({ boundary_type: "user" })], /user boundary takes no "boundary_param"/],
  [[job({ boundary_type: ["project", "group"] })], /use "boundaries"/],
  [[several({ boundary_type: "project", boundary_param: "p" }, { boundary_type: "user" })], /would never decide/],
  [[job({ each_row: "project" })], /"each_row" does not go with/],
  [[job({ encoded_slashes: ["q"] })], /"q", which is no parameter/],
  [[job({ query: { v: 1 } })], /in quotes/],
  [[job({ method: "FETCH" })], /"method" cannot be "FETCH"/],
  [[{ ...NAMED, path: "/a" }], /"kind" does not go with "path"/],
  [[{ ...NAMED, kind: undefined }], /which operation it is/],
  ...["a", "/a//b", "/a/../b", "/:id", "/{a}{b}", "/{a}/{a}", "/{a*}/{b*}", "/a?b=c", "/a/*"].map((path) => [
    [declared(`GET ${path}`)],
    /The path /,
  ]),
  [[NAMED, NAMED], /declared twice/],
  [[job(), declared("GET /p/{other}/jobs")], /ambiguous/],
  [[job(), declared("GET /P/{other}/jobs/")], /ambiguous/],
  [[job({ query: { a: "1" } }), job({ query: { b: "1" } })], /ambiguous/],
])("refuses %j", (operations, message) => {
  const { catalog, problems } = loadShop(operations);
  expect(problems).toMatchObject([{ file: "apis/shop.yml", unsafe: true }]);
  expect(`${problems[0].message} ${problems[0].fix}`).toMatch(message);
  expect(catalog.apis.size).toBe(0);
});

test.each([
  [{ boundary_by: undefined }, /how the URL names the project/],
  [{ basepath: "/v1" }, /Unknown key "basepath"/],
  [{ name: "store" }, /does not match the path/],
])("refuses a file with %j", (top, message) => {
  expect(loadShop([job()], top).problems).toMatchObject([{ unsafe: true, message: expect.stringMatching(message) }]);
});

test.each([
  [job({ permissions: ["read_jobs"] }), "apis/shop.yml", /read_job\?/],
  [job({ permissions: ["run_job"] }), "apis/shop.yml", /an assignable permission/],
  [job({ boundary_type: "group" }), expect.stringMatching(/job\/read.yml$/), /Add group/],
])("reports an operation that no token could call: %j", (operation, file, fix) => {
  expect(loadShop([operation]).problems).toMatchObject([{ file, unsafe: false, fix: expect.stringMatching(fix) }]);
});

test("two spellings of a path may both be declared, if they are guarded alike", () => {
  expect(loadShop([job(), job({ path: "/p/{q}/jobs/", boundary_param: "q" })]).problems).toEqual([]);
});
