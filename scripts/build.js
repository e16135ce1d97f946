import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, ensureInstalled } from "./prepare.js";
import { ROOT } from "./run.js";

// Whoever builds by hand may have installed by hand.
if (!existsSync(join(ROOT, "node_modules", "esbuild"))) await ensureInstalled();
await build();
