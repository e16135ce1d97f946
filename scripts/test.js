import { ensureBuilt } from "./prepare.js";
import { node, npm } from "./run.js";

// The tests make their own databases and settings, and must never reach the developer's.
for (const name of Object.keys(process.env)) {
  if (name === "DATABASE_URL" || name === "PORT" || name.startsWith("SCOPEWRIGHT_")) delete process.env[name];
}

await ensureBuilt();
await npm("run", "lint");
await npm("run", "typecheck");
await node("bin/scopewright.js", "catalog", "validate");
await node("node_modules/vitest/vitest.mjs", "run");
await node("node_modules/@playwright/test/cli.js", "test");
