import { connect } from "node:net";
import { afterAll, beforeAll, expect, test } from "vitest";
import { until } from "@/test/faults/installation";
import { startServer } from "@/test/support/server-process";

const HURRY = new URL("hurry.js", import.meta.url).href;
// As in hurry.js.
const SPEED = 25;

export function timeLimits(live) {
  beforeAll(async () => {
    live.hurried = await startServer(live.storage.env, { nodeFlags: ["--import", HURRY] });
  });
  afterAll(() => live.hurried?.stop("SIGKILL"));
  const secondsSince = (began) => ((performance.now() - began) * SPEED) / 1000;

  test.each([
    ["the headers", 15, "GET /api/health HTTP/1.1\r\nHost: a\r\n"],
    ["a body", 30, "POST /api/v1/check HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n{"],
  ])("on sending %s is a 408 after %i seconds", async (_, seconds, start) => {
    const began = performance.now();
    const socket = connect(Number(new URL(live.hurried.url).port), "127.0.0.1");
    socket.setTimeout(10_000, () => socket.destroy(new Error("No answer came."))).write(start);
    expect(String(Buffer.concat(await socket.toArray()))).toMatch(/^HTTP\/1.1 408 /);
    expect(secondsSince(began)).toBeGreaterThan(seconds - 1);
  });

  test("on stopping is an exit with 1 after 25 seconds, though the database is stalled", async () => {
    await live.app.db.transaction(async (tx) => {
      await tx.execute("lock table sessions");
      live.hurried.call("GET /api/v4/user", { headers: live.session }).catch(() => {});
      const waiting = "select from pg_locks where not granted and relation = 'sessions'::regclass";
      await until("the request waits", async () => (await tx.execute(waiting)).rows.length > 0);
      const began = performance.now();
      expect(await live.hurried.stop()).toBe(1);
      expect(secondsSince(began)).toBeGreaterThan(24);
    });
  });
}
