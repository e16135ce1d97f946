import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startServer } from "@/test/support/server-process";
import { emptyStorage } from "@/test/support/storage";
import { METRICS_TOKEN, metric, openBeside, populate, signIn, until } from "./installation";
import { browserSafety } from "./server/browser-safety";
import { limits } from "./server/limits";
import { operators } from "./server/operators";
import { plantedSecret } from "./server/planted-secret";
import { timeLimits } from "./server/time-limits";

// One real server for all that is in server/: under a memory cap, and logging all that it can.

const live = {};

beforeAll(async () => {
  live.storage = await emptyStorage();
  const env = { ...live.storage.env, SCOPEWRIGHT_LOG_LEVEL: "debug", SCOPEWRIGHT_METRICS_TOKEN: METRICS_TOKEN };
  live.app = await openBeside(live.storage.env);
  live.token = await populate(live.app, { sampleData: true });
  live.server = await startServer(env, { nodeFlags: ["--max-old-space-size=192"] });
  live.session = await signIn(live.server);
  live.stop = async () => {
    await until("nothing waits", async () => (await metric(live.server, "scopewright_requests_in_flight")) === 1);
    expect(await live.server.stop()).toBe(0);
  };
});

afterAll(async () => {
  await Promise.all([live.server?.stop("SIGKILL"), live.app?.close()]);
  live.storage.remove();
});

describe("for operators", () => operators(live));
describe("a limit", () => limits(live));
describe("for browsers", () => browserSafety(live));
describe("a planted secret", () => plantedSecret(live));
describe("the time limit", () => timeLimits(live));

test("after all that, the log is JSON throughout, and holds no fault", () => {
  const faults = live.server.logLines().filter(({ level, status }) => status === 500 || level >= 50);
  expect(faults.filter(({ error }) => !error?.message.startsWith("Too many large requests"))).toEqual([]);
});
