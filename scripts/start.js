import { ensureBuilt } from "./prepare.js";
import { node } from "./run.js";

// npm passes a SIGTERM only to the shell between it and this process. The server must not outlive that shell.
const parent = process.ppid;
if (process.env.npm_lifecycle_event)
  setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGTERM"), 250).unref();

await ensureBuilt();
await node("bin/scopewright.js", "serve", ...process.argv.slice(2));
