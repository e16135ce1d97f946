import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { build, ensureInstalled } from "./prepare.js";
import { ROOT } from "./run.js";
import { BUILD, isCurrent } from "./stamps.js";

// npm runs this for `npm pack` and for an install from a git URL, which both need the build.
// It also runs it for an install in the checkout itself, which does not.
const { npm_command: command = "", INIT_CWD: calledIn = ROOT } = process.env;
/** @type {(folder: string) => boolean} */
const isInside = (folder) => join(realpathSync(folder), "/").startsWith(join(realpathSync(ROOT), "/"));
const installingHere = !["pack", "publish"].includes(command) && isInside(calledIn);

if (!installingHere && !isCurrent(BUILD)) {
  if (!existsSync(join(ROOT, "node_modules", "esbuild"))) await ensureInstalled();
  await build();
}
