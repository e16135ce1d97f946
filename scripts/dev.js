import { bundleServer, ensureInstalled, NEXT } from "./prepare.js";
import { node } from "./run.js";

await ensureInstalled();
await bundleServer();
await node(NEXT, "dev", "--hostname", "localhost", ...process.argv.slice(2));
