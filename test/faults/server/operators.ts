import { expect, test } from "vitest";
import { CHECK, CLONE, METRICS_TOKEN, metric, until } from "@/test/faults/installation";

export function operators(live) {
  async function lineOf(...call) {
    const requestId = (await live.server.call(...call)).headers["x-request-id"];
    const find = () => live.server.logLines().find((line) => line.requestId === requestId);
    await until(`${call[0]} is logged`, find);
    return find();
  }

  test("each request has a line, with its id, its operation's name and its outcome", async () => {
    const { token, session } = live;
    const userId = (await live.app.user("root")).id;
    expect(await lineOf("GET /api/v4/projects/acme%2Fnothing/jobs?page=2", { token })).toEqual({
      ...{ level: 30, time: expect.any(Number), pid: live.server.child.pid, hostname: expect.any(String) },
      ...{ msg: "request", requestId: expect.any(String), ms: expect.any(Number), userId, tokenId: 1 },
      ...{ operation: "GET /api/v4/projects/:id/jobs", status: 404, reason: "not_found" },
    });
    expect(await lineOf("GET /tokens", { headers: session })).toMatchObject({ operation: "page", status: 200, userId });
    expect(await lineOf("GET /api/nothing")).toMatchObject({ operation: "unknown route", status: 404 });
  });

  test("what machines ask all day is logged only at debug, with its verdict", async () => {
    const token = await live.app.token("dev", "read_user");
    for (const [call, expected] of [
      [["GET /api/health"], { operation: "GET /api/health" }],
      [["GET /api/ready"], { operation: "GET /api/ready", status: 200 }],
      [
        ["POST /api/v1/check", { token, body: CHECK }],
        { operation: "POST /api/v1/check", reason: "missing_permission", tokenId: 2 },
      ],
      [
        ["GET /api/v1/forward-auth/git", { token, headers: CLONE }],
        { operation: "GET /api/v1/forward-auth/:api", reason: "missing_permission", tokenId: 2 },
      ],
    ])
      expect(await lineOf(...call)).toMatchObject({ level: 20, ...expected });
  });

  test("a caller's request id is kept only when it is tame", async () => {
    const idFor = async (id) => (await lineOf("GET /api/health", { headers: { "X-Request-Id": id } })).requestId;
    const uuid = crypto.randomUUID();
    expect(await idFor(uuid)).toBe(uuid);
    for (const id of ["", 'a"b', "a b", "é", "a".repeat(41), live.token])
      expect(await idFor(id)).toMatch(/^[0-9a-f]{12}-\d+$/);
  });

  test("metrics are for the scraper's token alone", async () => {
    const bearer = (token) => ({ headers: { Authorization: `Bearer ${token}` } });
    for (const options of [{}, bearer(""), bearer(`${METRICS_TOKEN}x`), bearer(live.token), { headers: live.session }])
      expect((await live.server.call("GET /api/metrics", options)).status).toBe(401);
    const { headers, text } = await live.server.call("GET /api/metrics", bearer(METRICS_TOKEN));
    expect(headers["content-type"]).toContain("version=0.0.4");
    expect(text).toMatch(/^process_resident_memory_bytes \d+$/m);
    expect(text).toMatch(/^scopewright_database_connections\{state="waiting"\} 0$/m);
  });

  test("and count by declared names, so that no caller can add a series", async () => {
    const series = 'scopewright_requests_total{operation="unknown route",status="404",reason="not_found"}';
    const before = await metric(live.server, series);
    for (const line of ["GET /api/a", "PUT /api/b", "PROPFIND /api/c?d"]) await live.server.call(line);
    expect(await metric(live.server, series)).toBe(before + 3);
    const timed = 'scopewright_request_duration_seconds_count{operation="unknown route"}';
    expect(await metric(live.server, timed)).toBe(before + 3);
  });
}
