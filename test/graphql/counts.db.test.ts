import { afterAll, expect, test, vi } from "vitest";
import { issues, labels } from "@/lib/db/schema/sample-planning";
import { decide } from "@/lib/policy/decide";
import { app, ask, narrow, PROJECT, pathOf, rest, scopeOn } from "./world";

afterAll(() => vi.doUnmock("@/lib/policy/decide"));
vi.mock("@/lib/policy/decide", { spy: true });

const { id: projectId } = await app.place("acme/empty");
const made = await app.db
  .insert(labels)
  .values(Array.from({ length: 100 }, (_, i) => ({ placeId: projectId, name: `l${i}`, color: "#000" })))
  .returning();
await app.db
  .insert(issues)
  .values(made.map(({ id }, i) => ({ projectId, iid: i + 1, title: "t", authorId: (i % 5) + 1, labelIds: [id] })));

/** What one request costs, apart from the pipeline's own work, which `{ __typename }` costs too. */
async function measure(token, query) {
  const queries = vi.spyOn(app.db.session.logger, "logQuery");
  async function run(text) {
    queries.mockClear();
    decide.mockClear();
    const reply = await ask(token, text);
    expect(reply.errors).toBeUndefined();
    const decisions = decide.mock.calls.flatMap(([{ requirement }]) => requirement.permissions?.join() ?? []);
    return { data: reply.data, decisions, queries: queries.mock.calls.length };
  }
  await run("{ __typename }");
  const [door, full] = [await run("{ __typename }"), await run(query)];
  return { ...full, queries: full.queries - door.queries };
}

const TEN = "id iid projectId title description state confidential createdAt updatedAt closedAt";
const listing = (first, fields) =>
  `{ project(fullPath: "acme/empty") { issues(first: ${first}) { nodes { ${fields} } } } }`;

test.each([1, 100])(
  "%i issues with 10 fields each cost one decision on read_issue, and three queries",
  async (count) => {
    const { data, decisions, queries } = await measure(await narrow("acme", "read_work_item"), listing(count, TEN));
    expect(data.project.issues.nodes.flatMap(Object.keys)).toHaveLength(count * 10);
    // The others are the entry point, and the list's question about confidential issues.
    expect(decisions).toEqual(["read_project", "read_issue", "read_confidential_issue"]);
    expect(queries).toBe(3);
  },
);

test.each([1, 100])("the authors, labels and project of %i issues cost two queries more", async (count) => {
  const token = await app.token("owner", [
    scopeOn("acme", "read_work_item", "read_label", "read_project"),
    scopeOn("user", "read_user"),
  ]);
  const { data, decisions, queries } = await measure(
    token,
    listing(count, "author { name } project { name } labels { nodes { title } }"),
  );
  expect(new Set(data.project.issues.nodes.map((issue) => issue.labels.nodes[0].title)).size).toBe(count);
  expect([decisions.length, queries]).toEqual([5, 5]);
});

test("the jobs of all pipelines cost one query", async () => {
  for (let i = 0; i < 8; i++) await rest(`POST ${pathOf(PROJECT)}/pipeline`, { ref: "main" });
  const query = `{ project(fullPath: "${PROJECT}") { pipelines { nodes { jobs { nodes { name } } } } } }`;
  const { data, queries } = await measure(await narrow(PROJECT, "read_pipeline", "read_job"), query);
  expect(data.project.pipelines.nodes.map(({ jobs }) => jobs.nodes.length)).toEqual(Array(10).fill(3));
  expect(queries).toBe(4);
});

test("a decision is not reused for another boundary, permission or request", async () => {
  const token = await app.token("reporter", [scopeOn(PROJECT, "read_job"), scopeOn("acme/empty", "read_label")]);
  const part = (alias, path) => `${alias}: project(fullPath: "${path}") { jobs { count } labels { count } }`;
  const query = `{ ${part("a", PROJECT)} ${part("b", "acme/empty")} }`;
  expect((await ask(token, query)).data).toEqual({
    a: { jobs: { count: expect.any(Number) }, labels: null },
    b: { jobs: null, labels: { count: 100 } },
  });
  await rest(`PUT /groups/acme/members/${(await app.user("reporter")).id}`, { access_level: 10 });
  expect((await ask(token, query)).data.a.jobs).toBeNull();
});
