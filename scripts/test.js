import { ensureBuilt } from "./prepare.js";
import { node, npm } from "./run.js";

// The tests make their own databases and settings, and must never reach the developer's.
for (const name of Object.keys(process.env)) {
  if (name === "DATABASE_URL" || name === "PORT" || name.startsWith("SCOPEWRIGHT_")) delete process.env[name];
}

await ensureBuilt();
await npm("run", "lint");
await node("bin/scopewright.js", "catalog", "validate");
// Side by side, because each suite spends part of its time waiting for servers and time-outs.
await Promise.all([
  node("node_modules/vitest/vitest.mjs", "run"),
  npm("run", "typecheck").then(() => node("node_modules/@playwright/test/cli.js", "test")),
]);
