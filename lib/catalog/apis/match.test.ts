import fc from "fast-check";
import { expect, test } from "vitest";
import { matchRequest } from "./match";
import { declared, loadShop } from "./test-api";

const guarded = (extra) => ({ skip: undefined, permissions: ["read_job"], ...extra });
const OPERATIONS = [
  declared("GET /"),
  declared("GET /users/me"),
  declared("GET /users/secret"),
  declared("GET /users/{name}"),
  declared("HEAD /users/{name}"),
  declared("GET /users/café"),
  declared("GET /django/"),
  declared("GET /projects/{p}", { encoded_slashes: ["p"] }),
  declared("GET /ids/{p}", { boundary_by: "id" }),
  declared("POST /v1/{p}"),
  declared("POST /v1/{p}:cancel"),
  declared("GET /files/{file*}"),
  declared("GET /files/{file*}/raw"),
  declared("GET /cross/{a}/x"),
  declared("GET /cross/y/{b}"),
  declared("GET /git/{p*}.git/info/refs", { query: { service: "up" } }),
  declared("GET /git/{p*}.git/info/refs", { query: { service: "down" } }),
  declared("GET /git/{rest*}"),
  declared("DELETE /things"),
  declared("DELETE /things", { query: { force: "true" } }),
  declared("GET /r/{org}/{repo}", guarded({ boundary_type: "project", boundary_template: "{org}/{repo}" })),
  declared(
    "GET /search",
    guarded({
      boundaries: [
        { boundary_type: "user" },
        { boundary_type: "group", boundary_query: "group" },
        { boundary_type: "project", boundary_query: "project_id", boundary_by: "external_id" },
      ],
    }),
  ),
];

let api = null;
function match(request) {
  api ??= loadShop(OPERATIONS).catalog.apis.get("shop");
  const space = request.indexOf(" ");
  return matchRequest(api, request.slice(0, space), request.slice(space + 1));
}

test.each([
  ["GET /", "GET /"],
  ["GET /users/me?x=1;y=2&x=3", "GET /users/me"],
  ["GET /users/Bob%20B", "GET /users/{name}"],
  ["GET /users/c%23", "GET /users/{name}"],
  ["GET /users/100%25", "GET /users/{name}"],
  ["GET /users/caf%C3%A9", "GET /users/café"],
  ["HEAD /users/bob", "HEAD /users/{name}"],
  ["HEAD /users/me", "GET /users/me"],
  ["GET /django/", "GET /django/"],
  ["POST /v1/a:cancel", "POST /v1/{p}:cancel"],
  ["GET /files/a/.b/c.txt", "GET /files/{file*}"],
  ["GET /files/a/", "GET /files/{file*}"],
  ["GET /files/a/b/raw", "GET /files/{file*}/raw"],
  ["GET /cross/z/x", "GET /cross/{a}/x"],
  ["GET /git/a/b.git/info/refs?service=up", "GET /git/{p*}.git/info/refs?service=up"],
  ["GET /git/a/b.git/info/refs?a&%73ervice=d%6Fwn", "GET /git/{p*}.git/info/refs?service=down"],
  ["DELETE /things?force=false", "DELETE /things"],
  ["DELETE /things?force=true", "DELETE /things?force=true"],
])("%s is %s", (request, name) => {
  expect(match(request).operation?.name).toBe(`shop: ${name}`);
});

test.each([
  ["/projects/a%2Fb", { type: "project", by: "path", value: "a/b" }],
  ["/projects/42", { type: "project", by: "path", value: "42" }],
  ["/ids/42?p=1", { type: "project", by: "id", value: "42" }],
  ["/r/a/b", { type: "project", by: "path", value: "a/b" }],
  ["/git/a/b/c.git/info/refs?service=up", { type: "project", by: "path", value: "a/b/c" }],
  ["/search?group=g&project_id=x+1", { type: "project", by: "external_id", value: "x 1" }],
  ["/search?project_id=", { type: "project", by: "external_id", value: "" }],
  ["/search?group=g", { type: "group", by: "path", value: "g", orOwnNamespace: true }],
  ["/search", { type: "user" }],
  ["/users/me", null],
])("the boundary of %s", (target, boundary) => {
  expect(match(`GET ${target}`).boundary).toEqual(boundary);
});

test.each([
  ...["/nothing", "/Users/bob", "/users/bob/", "/%75sers/bob", "/django", "/files", "/users/a/b"].map(
    (path) => `GET ${path}`,
  ),
  ...["", "?service=other"].map((query) => `GET /git/a.git/info/refs${query}`),
  "get /users/me",
  "PUT /users/me",
  "constructor /",
])("%s is undeclared", (request) => {
  expect(match(request).reason).toBe("undeclared_operation");
});

const each = (start, endings) => endings.split(/\s+/).map((ending) => start + ending);
test.each(
  [
    ...each(
      "GET /files/",
      "../a ./a a/.. %2e%2E/a .%2e/a %252e%252e/a %25%32%65 ..%20/a ..%3F %EF%BC%8E%EF%BC%8E/a %25u002e",
    ),
    ...each("GET /files/", "/a a//b a// a\\b a%5Cb a%255cb a;x=1 a%3Bb a%2Fb a%252Fb a%EF%BC%8Fb a%3F/b a#b"),
    ...each("GET /files/", "a%00 a%0a a%7F a%C2%85 %ZZ %C0%AF é a/RAW a/raw/ a/%72aw"),
    ...each("GET /projects/", "a%2F..%2Fb a%2F%2Fb %2Fa a%2F"),
    ...each("GET /users/", "ME %6De me. me%20 me.json me%3F %C5%BFecret caf%c3%a9"),
    ...each("GET /users/me?", "_method=DELETE %5Fmethod=PUT a=1;_method=PUT _METHOD[]=PUT .method=PUT sudo=root"),
    ...each(
      "DELETE /things?",
      "force=true&force=no force=no&force=true force=TRUE Force=true force[]=true a=1;force=true",
    ),
    ...each("DELETE /things?", "force=true;a force=true%00 force=%2574rue force=true+ ?force=true [force]=true"),
    ...each("GET /search?", "project_id=1&project_id=2 project.id=1 project[id=1 project_id=1&group=a&group=b"),
    ...each("GET /git/", "a.GIT/info/refs?service=up a%2Egit/info/refs?service=up a/...git/info/refs?service=up"),
    "POST /v1/a%3Acancel",
    "GET /r/a%2Fb/c",
    "GET /cross/y/x",
    "GET /files/a b",
    "GET /users/me?a=\n",
    "GET http://host/users/me",
    "GET //users/me",
    "GET ",
    `GET /search?${"&".repeat(1000)}project_id=1`,
    `GET /files/${"a".repeat(9000)}`,
    `GET /files${"/a".repeat(128)}`,
  ].map((request) => [request.slice(0, 60), request]),
)("%j is ambiguous", (_, request) => {
  expect(match(request).reason).toBe("ambiguous_request");
});

test("a path that matches is the same operation once a lenient server has normalized it", () => {
  const pieces = "/ / / / users files me ME %6de raw a .. . %2e %2F %25 \\ ; %3F cross x y".split(" ");
  let matched = 0;
  const start = fc.constantFrom("/users/", "/files/", "/files/a/", "/cross/");
  fc.assert(
    fc.property(start, fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 4 }), (first, others) => {
      const path = first + others.join("");
      const { operation } = match(`GET ${path}`);
      if (!operation) return;
      matched += 1;
      const decoded = decodeURIComponent(path)
        .replace(/%/g, "-")
        .replace(/;[^/]*/g, "")
        .replace(/\?/g, "-");
      const normal = new URL(`http://host${decoded.toLowerCase()}`).pathname.replace(/\/+/g, "/").replace(/\/$/, "");
      expect(match(`GET ${normal}`).operation).toBe(operation);
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(matched).toBeGreaterThan(200);
});
