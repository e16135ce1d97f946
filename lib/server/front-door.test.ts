import { pino } from "pino";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { frontDoor } from "./front-door";
import { MOST_IN_FLIGHT, Traffic } from "./traffic";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A door whose handlers never end, unless another is given. */
function start({ handler = () => new Promise(() => {}), publicUrl } = {}) {
  const traffic = new Traffic();
  const door = frontDoor({ api: handler, pages: handler, traffic, log: pino({ level: "silent" }), publicUrl });
  function send(url, socket = {}) {
    const response = {
      headers: {},
      setHeader: (name, value) => Object.assign(response.headers, { [name]: value }),
      writeHead: (statusCode) => Object.assign(response, { statusCode }),
      end() {},
    };
    door({ url, headers: {}, socket }, response);
    return response;
  }
  return { traffic, send };
}

test.each([
  ["api", "/api/v1/check", "/tokens"],
  ["pages", "/tokens", "/api/v1/check"],
  ["files", "/_next/static/a.js", "/api/v1/check"],
])("a full lane of %s sheds its own requests, and no others", (lane, url, otherUrl) => {
  const { send } = start();
  for (let i = 0; i < MOST_IN_FLIGHT[lane]; i++) expect(send(url).statusCode).toBeUndefined();
  expect([url, otherUrl, "/api/health"].map((each) => send(each).statusCode)).toEqual([503, undefined, undefined]);
});

test("work outlives its caller for a while, but not for ever", () => {
  const { send, traffic } = start();
  send("/tokens", { destroyed: true });
  send("/tokens", { destroyed: false });
  vi.advanceTimersByTime(30_000);
  expect(traffic.size).toBe(2);
  vi.advanceTimersByTime(30_000);
  expect(traffic.size).toBe(1);
});

test("a handler that fails, even at once, is a 500 and gives its place back", async () => {
  const fail = () => {
    throw new Error("broken");
  };
  for (const handler of [fail, async () => fail()]) {
    const { send, traffic } = start({ handler });
    const response = send("/api/v4/user");
    await vi.advanceTimersByTimeAsync(0);
    expect([response.statusCode, traffic.size]).toEqual([500, 0]);
  }
});

test("browsers are held to HTTPS only when the public URL is", () => {
  const policyAt = (publicUrl) => start({ publicUrl }).send("/tokens").headers["Strict-Transport-Security"];
  expect(["https://a.example", "http://a.example", undefined].map(policyAt)).toEqual([
    "max-age=31536000",
    undefined,
    undefined,
  ]);
});
