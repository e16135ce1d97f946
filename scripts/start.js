import { ensureBuilt } from "./prepare.js";
import { node } from "./run.js";

await ensureBuilt();
await node("bin/scopewright.js", "serve", ...process.argv.slice(2));
