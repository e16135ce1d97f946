import { sql } from "drizzle-orm";
import { buildClientSchema, getIntrospectionQuery } from "graphql";
import { pino } from "pino";
import { describe, expect, test } from "vitest";
import { createApi } from "@/lib/api/app";
import { graphqlRoutes } from "@/lib/api/graphql/routes";
import { assembleSchema } from "@/lib/api/graphql/schema";
import { issues } from "@/lib/db/schema/sample-planning";
import { oddGraph, ran } from "./odd-schema";
import { app, ask, narrow, ownerToken, PROJECT, refusals, rootToken, scopeOn } from "./world";

const logged = [];
const log = pino({}, { write: (line) => logged.push(line) });
const api = createApi({ ...app.services, log, routes: graphqlRoutes(assembleSchema([oddGraph])) });
const askOdd = async (token, query) => ask(await token, query, {}, { api });
const inPlace = (fields) => `{ place(path: "${PROJECT}") { ${fields} } }`;

describe("a declaration that cannot be decided denies", () => {
  const NO_BOUNDARY = "Unable to determine boundaries for authorization";
  const NEITHER = "Unable to determine boundaries and permissions for authorization";

  test.each([
    ["{ noDirective }", NEITHER, "noDirective undeclared_operation"],
    ["{ bare { __typename } }", NEITHER, "bare undeclared_operation"],
    ["{ noPermissions }", "Unable to determine permissions for authorization", "noPermissions undeclared_operation"],
    ["{ noBoundary }", NO_BOUNDARY, "noBoundary not_found"],
    ["{ noObject }", NO_BOUNDARY, "noObject not_found"],
    ["{ badArgument }", NO_BOUNDARY, "badArgument not_found"],
    [inPlace("orphan { value }"), NO_BOUNDARY, "place.orphan not_found"],
    ["{ badMethod }", "Invalid boundary method: 'foo'", "badMethod undeclared_operation"],
    [
      inPlace("wrongAccessor"),
      "Boundary method 'group' not found on Place",
      "place.wrongAccessor undeclared_operation",
    ],
    ["mutation { undeclared { value } }", NEITHER, "undeclared undeclared_operation"],
  ])("%s: %s", async (query, message, refusal) => {
    for (const token of [
      app.token("owner", [scopeOn(PROJECT, "read_label"), scopeOn("user", "read_user")]),
      rootToken,
    ]) {
      const reply = await askOdd(token, query);
      expect([reply.errors[0].message, refusals(reply)]).toEqual([message, [refusal]]);
      expect(reply.errors[0].path.reduce((data, key) => data[key], reply.data)).toBeNull();
    }
    expect(ran).toEqual([]);
  });
});

test("an object of the type that the accessor names is its own boundary", async () => {
  expect((await askOdd(narrow(PROJECT, "read_work_item"), inPlace("matchesByType"))).data.place.matchesByType).toBe(
    "value",
  );
});

describe("the first directive counts", () => {
  const missing = async (held, fields) =>
    (await askOdd(narrow(PROJECT, ...held), inPlace(fields))).errors?.flatMap((error) => error.extensions.missing);

  test.each([
    ["the field's, before its return type's", "own { __typename }", ["read_member"]],
    ["the interface field's, before the implementing type's", "pinned", ["read_snippet"]],
    ["the return type's through a list, before the owner's", "leaves { value }", ["read_label"]],
    ["the return type's through a connection", "leafPage { count }", ["read_label"]],
    ["the return type's on a traversal", "branches { count }", ["read_pipeline"]],
    ["the field's, before a traversal", "ownBranches { count }", ["read_member"]],
    ["the owner's, last", "value", undefined],
  ])("%s", async (_, fields, expected) => {
    expect(await missing(["read_job"], `thing { ${fields} }`)).toEqual(expected);
  });
});

describe("traversal: true is an ordinary check", () => {
  test.each([
    ["at the user boundary", "{ userTraversal { value } }"],
    ["on a field with nothing below it", `{ scalarTraversal(path: "${PROJECT}") }`],
    ["on a mutation", `mutation { passThrough(input: { path: "${PROJECT}" }) { errors } }`],
  ])("%s", async (_, query) => {
    const scopes = [
      { at: PROJECT, permissions: ["read_label"] },
      { access: "user", permissions: ["read_snippet"] },
    ];
    expect((await askOdd(app.token("owner", scopes), query)).errors[0].extensions.reason).toBe("missing_permission");
  });
});

test("a resolver that returns another boundary's rows shows neither them nor their count", async () => {
  const query = inPlace("unfiltered { count }");
  expect(refusals(await askOdd(narrow(PROJECT, "read_pipeline"), query))).toEqual([
    "place.unfiltered outside_boundary",
  ]);
  expect((await askOdd(narrow("acme", "read_pipeline"), query)).data.place.unfiltered.count).toBe(1);
});

test("a list in a payload is not skipped", async () => {
  const query = `mutation { passThrough(input: { path: "${PROJECT}" }) { leaves { __typename } } }`;
  expect(refusals(await askOdd(narrow(PROJECT, "create_work_item"), query))).toEqual([
    "passThrough.leaves missing_permission",
  ]);
});

test.each(["broken", "misfit"])("the fault in %s is logged, and its text is not sent", async (name) => {
  logged.length = 0;
  const reply = await askOdd(rootToken, `{ ${name} }`);
  expect([reply.errors[0].message, refusals(reply)]).toEqual(["Internal server error", [`${name} internal_error`]]);
  expect(JSON.stringify(reply)).not.toContain("private");
  expect(logged).toEqual([expect.stringContaining("a private detail")]);
});

test("a database that goes away in the middle of a request is a 503", async () => {
  const raise = "raise exception 'gone' using errcode = '57P01'";
  await app.db.execute(sql.raw(`create function gone() returns trigger language plpgsql as $$ begin ${raise}; end $$`));
  await app.db.execute(sql`create trigger gone before insert on sample_labels execute function gone()`);
  const label = `labelCreate(input: { projectPath: "${PROJECT}", title: "x" }) { errors }`;
  const issue = `createIssue(input: { projectPath: "${PROJECT}", title: "Later" }) { errors }`;
  const before = await app.db.$count(issues);
  expect(await ask(rootToken, `mutation { ${label} ${issue} }`)).toMatchObject({ status: 503, reason: "unavailable" });
  expect(await app.db.$count(issues)).toBe(before);
});

describe("limits", () => {
  const times = (count, make) => Array.from({ length: count }, (_, i) => make(i)).join(" ");
  const nested = (depth) => `{ group(fullPath: "acme") ${"{ parent ".repeat(depth - 2)}{ id }${" }".repeat(depth - 1)}`;
  const padded = (length) => "{ __typename }".padEnd(length);
  const aliases = (count) => `{ ${times(count, (i) => `a${i}: __typename`)} }`;
  const repeated = (count) => `{ ${times(count, () => "__typename")} }`;
  const wide = (first) =>
    `{ group(fullPath: "acme") { projects(first: ${first}) { nodes { issues { nodes { labels { count } } } } } } }`;
  const limitOf = ({ errors }) => errors?.[0].extensions.limit;

  test.each([
    ["depth", nested(15), nested(16), "15"],
    ["size", padded(10_000), padded(10_001), "10000"],
    ["aliases", aliases(30), aliases(31), "30"],
    ["selections", repeated(500), repeated(501), "500"],
    ["cost", wide(9), wide(10), "100000"],
  ])("%s: the last query within it runs, and the next is refused by name", async (limit, within, past, figure) => {
    expect((await ask(ownerToken, within)).errors).toBeUndefined();
    expect(await ask(ownerToken, past)).toEqual({
      status: 200,
      errors: [
        { message: expect.stringContaining(`limit of ${figure}`), extensions: { reason: "limit_exceeded", limit } },
      ],
    });
  });

  const doubling = `{ ...F0 } ${times(60, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`)} fragment F60 on Query { __typename }`;
  const deepByFragment = `{ ...F } fragment F on Query ${nested(16)}`;

  test.each([
    ["fragments that double", doubling, "selections"],
    ["depth inside a fragment", deepByFragment, "depth"],
    ["brackets", `{ a(b: ${"[".repeat(9000)}`, "depth"],
    ["an operation that is not the one to run", `query A { __typename } query B ${repeated(800)}`, "selections"],
    ["a fragment that is never used", `{ __typename } fragment F on Query { ${"a ".repeat(4000)} }`, undefined],
    ["a cycle of fragments", "{ ...F } fragment F on Query { ...F }", undefined],
  ])("%s: refused within a second", async (_, query, limit) => {
    const start = performance.now();
    const reply = await ask(undefined, query);
    expect([reply.data, reply.errors.length > 0, limitOf(reply)]).toEqual([undefined, true, limit]);
    expect(performance.now() - start).toBeLessThan(1000);
  });

  test("a page size in a variable, or in its default, counts", async () => {
    const query = `query($n: Int = 50) ${wide("$n")}`;
    expect([limitOf(await ask(ownerToken, query)), limitOf(await ask(ownerToken, query, { n: 2 }))]).toEqual([
      "cost",
      undefined,
    ]);
  });

  test("a large variable counts each time that it is used", async () => {
    const query = (count) => `query($path: ID!) { ${times(count, (i) => `a${i}: project(fullPath: $path) { id }`)} }`;
    const variables = { path: "x".repeat(1_000_000) };
    expect(refusals(await ask(undefined, query(4), variables))).toHaveLength(4);
    expect(limitOf(await ask(undefined, query(5), variables))).toBe("arguments");
  });

  test("an unpaged list counts towards the size of the reply", async () => {
    expect(limitOf(await askOdd(rootToken, "{ endless }"))).toBe("reply_size");
  });

  test("a body over 1 MiB is a 413", async () => {
    expect((await ask(ownerToken, "{ __typename }", { pad: "x".repeat(1024 * 1024) })).status).toBe(413);
  });

  test("a reply with too much text, or too many errors, is cut short", async () => {
    const { id: projectId } = await app.place("acme/empty");
    const rows = Array.from({ length: 101 }, (_, i) => ({
      projectId,
      iid: i + 1,
      title: "t",
      description: "x".repeat(10_000),
      authorId: 1,
    }));
    await app.db.insert(issues).values(rows);
    const each = (fields) => `{ project(fullPath: "acme/empty") { issues(first: 500) { nodes { ${fields} } } } }`;
    expect((await ask(ownerToken, each("iid"))).data.project.issues.nodes).toHaveLength(100);
    expect(limitOf(await ask(ownerToken, each(times(17, (i) => `a${i}: description`))))).toBe("reply_size");
    const token = await narrow("acme", "read_work_item");
    expect((await ask(token, each(times(10, (i) => `a${i}: author { id }`)))).errors).toHaveLength(1000);
    expect(limitOf(await ask(token, each(times(11, (i) => `a${i}: author { id }`))))).toBe("errors");
  });

  test("the standard introspection query fits, and shows the directive", async () => {
    const { data, errors } = await ask(undefined, getIntrospectionQuery({ directiveIsRepeatable: true }));
    expect(errors).toBeUndefined();
    const { args } = buildClientSchema(data).getDirective("granularScope");
    expect(args.map(({ name }) => name)).toEqual([
      "permissions",
      "boundary",
      "boundaryArgument",
      "boundaryType",
      "traversal",
    ]);
  });
});

test("cursors page through a list, whatever the page sizes", async () => {
  const query = `query($first: Int, $after: String) { project(fullPath: "${PROJECT}") {
    issues(first: $first, after: $after, sort: CREATED_ASC) { count nodes { iid } pageInfo { hasNextPage endCursor } } } }`;
  const page = async (variables) => (await ask(ownerToken, query, variables)).data.project.issues;
  const first = await page({ first: 1 });
  expect(first).toMatchObject({ count: 3, nodes: [{ iid: "1" }], pageInfo: { hasNextPage: true } });
  expect(await page({ first: 2, after: first.pageInfo.endCursor })).toMatchObject({
    nodes: [{ iid: "2" }, { iid: "3" }],
    pageInfo: { hasNextPage: false },
  });
  for (const variables of [{ after: "nonsense" }, { first: -1 }])
    expect(refusals(await ask(ownerToken, query, variables))).toEqual(["project.issues bad_parameter"]);
});
