import type { Writable } from "node:stream";
import { format } from "node:util";
import { type Logger, pino } from "pino";

const MOST_UNREAD_BYTES = 1024 * 1024;
const MOST_COMPLAINTS_A_SECOND = 50;
const COMPLAINT = /^\{"level":[456]0/;

// Any secret of ours, or most of one. The last line of defence: nothing should hand one to the log.
// It starts after any escape such as \n, so that the line stays JSON.
const SECRET_LIKE = /(?<!\\u?[\da-f]{0,3})[A-Za-z0-9]{43,}/g;
const LONG_RUN = /[A-Za-z0-9]{43}/;

const ignore = (): void => {};

/**
 * JSON lines. Logging never holds up a request or fills the memory: when nobody reads, or when an outage makes every
 * request complain, lines are dropped, and a later line says how many.
 */
export function createLog(level: string, stream: Writable = process.stderr): Logger {
  let dropped = 0;
  let complaints = 0;
  let second = 0;
  if (!stream.listeners("error").includes(ignore)) stream.on("error", ignore);

  function write(line: string): void {
    const now = Math.floor(Date.now() / 1000);
    if (stream.writableLength > MOST_UNREAD_BYTES) {
      dropped += 1;
      return;
    }
    if (now !== second) {
      const lost = dropped;
      [second, complaints, dropped] = [now, 0, 0];
      if (lost > 0) log[level === "error" ? "error" : "warn"]({ dropped: lost }, "log lines were dropped");
    }
    if (COMPLAINT.test(line) && ++complaints > MOST_COMPLAINTS_A_SECOND) dropped += 1;
    else stream.write(LONG_RUN.test(line) ? line.replace(SECRET_LIKE, "[removed]") : line);
  }

  const log = pino({ level }, { write });
  return log;
}

/** Next and other libraries complain to the console, in plain text. Returns the way to undo this. */
export function captureConsole(log: Logger): () => void {
  const { error, warn } = console;
  // An error's other properties may hold a query's parameters or a request's URL.
  const textOf = (parts: unknown[]): string =>
    format(...parts.map((part) => (part instanceof Error ? part.stack : part)));
  console.error = (...parts: unknown[]) => log.error({ from: "console" }, "%s", textOf(parts));
  console.warn = (...parts: unknown[]) => log.warn({ from: "console" }, "%s", textOf(parts));
  return () => Object.assign(console, { error, warn });
}
