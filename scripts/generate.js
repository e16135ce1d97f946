import { bundleServer } from "./prepare.js";
import { node } from "./run.js";

// What is committed describes the shipped catalog, whatever the developer's own settings are.
for (const name of Object.keys(process.env)) if (name.startsWith("SCOPEWRIGHT_")) delete process.env[name];

await bundleServer();
await node("bin/scopewright.js", "catalog", "docs");
await node("bin/scopewright.js", "catalog", "schemas");
