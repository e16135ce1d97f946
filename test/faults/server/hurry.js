import http from "node:http";
import { syncBuiltinESMExports } from "node:module";

// Preloaded into a server, so that its HTTP time-outs and its last exit come 25 times sooner.

const SPEED = 25;
const LAST_EXIT_MS = 25_000;

const { createServer } = http;
http.createServer = (timeouts, listener) =>
  createServer(Object.fromEntries(Object.entries(timeouts).map(([name, ms]) => [name, ms / SPEED])), listener);
syncBuiltinESMExports();

const { setTimeout } = globalThis;
globalThis.setTimeout = (work, ms, ...rest) => setTimeout(work, ms === LAST_EXIT_MS ? ms / SPEED : ms, ...rest);
