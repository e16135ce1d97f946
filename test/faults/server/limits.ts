import { once } from "node:events";
import { request } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { CHECK, metric, NARROW, until } from "@/test/faults/installation";

const MIB = 1024 * 1024;
const CREATE = "POST /api/v4/user/personal_access_tokens";

export function limits(live) {
  const create = (fields) =>
    live.server.call(CREATE, { token: live.token, body: { name: "a", granular_scopes: NARROW, ...fields } });
  const graphql = (query) => live.server.call("POST /api/graphql", { token: live.token, body: { query } });

  /** A request whose body never ends, so an answer cannot have waited for it. */
  function begin(path, headers, start) {
    const all = { "PRIVATE-TOKEN": live.token, "Content-Type": "application/json", ...headers };
    const sending = request(live.server.url + path, { method: "POST", headers: all, agent: false });
    onTestFinished(() => sending.destroy());
    sending.on("error", () => {}).write(start);
    return sending;
  }

  async function answerTo(sending) {
    const [response] = await once(sending, "response");
    return `${response.statusCode} ${Buffer.concat(await response.toArray())}`;
  }

  test.each(["/api/v1/check", "/api/graphql", "/api/v1/session"])("on the body of %s", async (path) => {
    expect(await answerTo(begin(path, { "Content-Length": 2 ** 40 }, "{"))).toMatch(/^413 .*limit of 1 MiB/);
    expect(await answerTo(begin(path, {}, Buffer.alloc(MIB + 1, " ")))).toMatch(/^413 .*limit of 1 MiB/);
  });

  test("on a page, which takes no body, and on headers", async () => {
    expect(await answerTo(begin("/sign-in", { "Content-Length": 2 ** 40 }, "a"))).toMatch(/^405 /);
    expect((await live.server.call(`GET /api/health?${"a".repeat(17_000)}`)).status).toBe(431);
  });

  test("on all bodies together, which leaves room for small ones", async () => {
    const sendings = Array.from({ length: 40 }, () => begin("/api/graphql", {}, Buffer.alloc(MIB - 1, " ")));
    expect(await Promise.any(sendings.map(answerTo))).toMatch(/^503 .*Too many large requests/);
    expect((await live.server.call("POST /api/v1/check", { token: live.token, body: CHECK })).body.allowed).toBe(true);
    for (const sending of sendings) sending.destroy();
    await until("they are gone", async () => (await metric(live.server, "scopewright_requests_in_flight")) === 1);
  });

  test("on what they take once parsed, which is far more", async () => {
    const body = JSON.stringify({ query: "{ __typename }", variables: { a: Array(70_000).fill({}) } });
    // The lock holds them all in memory at once.
    const replies = await live.app.db.transaction(async (tx) => {
      await tx.execute("lock table sessions");
      const sent = Array.from({ length: 20 }, () =>
        live.server.call("POST /api/graphql", { headers: live.session, body }),
      );
      expect((await Promise.race(sent)).text).toContain("Too many large requests");
      return { sent };
    });
    expect(new Set((await Promise.all(replies.sent)).map(({ status }) => status))).toEqual(new Set([200, 503]));
  });

  test.each(["name", "description"])("on a token's %s", async (field) => {
    expect((await create({ [field]: "a".repeat(255) })).status).toBe(201);
    for (const length of [256, MIB - 200])
      expect((await create({ [field]: "a".repeat(length) })).body.error).toBe(
        `${field} is too long (maximum is 255 characters)`,
      );
  });

  test("on scopes, however they are counted", async () => {
    const scope = { access: "selected_memberships", permissions: ["read_job"] };
    expect((await create({ granular_scopes: Array(1000).fill(NARROW[0]) })).status).toBe(201);
    expect((await create({ granular_scopes: Array(1001).fill(NARROW[0]) })).text).toContain("maximum is 1000");
    const project_ids = Array.from({ length: 1001 }, (_, i) => i + 1);
    expect((await create({ granular_scopes: [{ ...scope, project_ids }] })).text).toContain("maximum is 1000");
  });

  test.each([
    ["empty scopes", { granular_scopes: Array(340_000).fill({}) }],
    ["wrong permissions", { granular_scopes: Array(14).fill({ access: "user", permissions: Array(5000).fill(0) }) }],
    ["negative ids", { granular_scopes: Array(14).fill({ ...NARROW[0], project_ids: Array(5000).fill(-1) }) }],
    ["wrong addresses", { allowed_ips: "a,".repeat(500_000) }],
    ["wrong ids", { granular_scopes: Array(1000).fill({ ...NARROW[0], project_ids: "a,".repeat(450) }) }],
    ["unknown fields", Object.fromEntries(Array.from({ length: 70_000 }, (_, i) => [`k${i}`, 0]))],
  ])("that a body full of %s stays within", async (_, fields) => {
    const { status, text } = await create(fields);
    expect([status, text.length < 2000]).toEqual([400, true]);
  });

  test("on per_page, which is capped as in GitLab", async () => {
    const { headers } = await live.server.call("GET /api/v4/projects?per_page=999999999", { token: live.token });
    expect(headers["x-per-page"]).toBe("100");
  });

  test("on the depth of groups", async () => {
    const paths = Array.from({ length: 20 }, (_, i) => `deep${"/g".repeat(i)}`);
    await live.app.import({ groups: paths.map((path) => ({ path })) });
    const body = { parent: paths.at(-1), path: "g" };
    const { status, text } = await live.server.call("POST /api/v1/groups", { token: live.token, body });
    expect([status < 500, text]).toEqual([true, expect.stringContaining("the limit is 20 groups")]);
  });

  test.each([
    ["depth", `{ ${"a { ".repeat(15)} b ${"} ".repeat(16)}`],
    ["depth", "{a".repeat(4000)],
    ["size", `{ ${"a ".repeat(400_000)} }`],
    ["cost", '{ group(fullPath: "acme") { projects { nodes { pipelines { nodes { jobs { nodes { id } } } } } } } }'],
    [
      "selections",
      `{ ...f0 } ${Array.from({ length: 60 }, (_, i) => `fragment f${i} on Query { ...f${i + 1} ...f${i + 1} }`)}
      fragment f60 on Query { __typename }`,
    ],
  ])("on a GraphQL query's %s", async (limit, query) => {
    expect((await graphql(query)).body.errors).toMatchObject([{ extensions: { reason: "limit_exceeded", limit } }]);
  });
}
