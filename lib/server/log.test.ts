import { Writable } from "node:stream";
import { afterEach, expect, test, vi } from "vitest";
import { generateSecret } from "@/lib/tokens/secret";
import { captureConsole, createLog } from "./log";

afterEach(() => vi.useRealTimers());

function start() {
  vi.useFakeTimers({ toFake: ["Date"] });
  const lines = [];
  const stream = new Writable({
    write(line, _encoding, done) {
      lines.push(JSON.parse(line));
      done();
    },
  });
  return { lines, stream, log: createLog("info", stream) };
}

test("a secret that reaches the log is taken out, and the line stays JSON", () => {
  const { lines, log } = start();
  const secret = generateSecret("swpat_");
  log.error({ error: `a\n${secret.slice(6)}\u0001${secret.slice(6)}` }, `of ${secret}`);
  expect(lines).toMatchObject([{ error: "a\n[removed]\u0001[removed]", msg: "of swpat_[removed]" }]);
});

test("a flood of complaints is cut short, and counted", () => {
  const { lines, log } = start();
  for (let i = 0; i < 1000; i++) log.error("down");
  log.info("still heard");
  vi.setSystemTime(Date.now() + 1000);
  log.error("down");
  expect(lines.slice(50)).toMatchObject([{ msg: "still heard" }, { dropped: 950 }, { msg: "down" }]);
});

test("a log that nobody reads, or that is closed, takes bounded memory and ends nothing", () => {
  const { stream, log } = start();
  stream.cork();
  for (let i = 0; i < 3000; i++) log.info("- ".repeat(500));
  expect(stream.writableLength).toBeLessThan(1.01 * 1024 * 1024);
  expect(() => stream.emit("error", new Error("EPIPE"))).not.toThrow();
});

test("a library's complaint becomes a line, without the error's other properties", () => {
  const { lines, log } = start();
  const release = captureConsole(log);
  console.error("failed:", Object.assign(new Error("why"), { url: "/setup?code=private" }));
  release();
  expect(lines).toMatchObject([{ level: 50, msg: expect.stringMatching(/^failed: Error: why\n/) }]);
  expect(JSON.stringify(lines)).not.toContain("private");
});
