import { rmSync } from "node:fs";
import { join } from "node:path";
import { node, npm, ROOT } from "./run.js";
import { BUILD, INSTALL, isCurrent, stamped } from "./stamps.js";

export const NEXT = "node_modules/next/dist/bin/next";

/** @returns {Promise<void>} */
export async function ensureInstalled() {
  if (isCurrent(INSTALL)) return;
  console.log("Installing dependencies...");
  // No dependency needs its install script, so none is run.
  await stamped(INSTALL, () =>
    npm("ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"),
  );
}

/** @returns {Promise<void>} */
export async function bundleServer() {
  const { build } = await import("esbuild");
  rmSync(join(ROOT, "dist"), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: { cli: "lib/cli/main.ts", development: "lib/server/development.ts" },
    outdir: "dist",
    bundle: true,
    splitting: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
  });
}

/** @returns {Promise<void>} */
export async function build() {
  console.log("Building...");
  await stamped(BUILD, async () => {
    await bundleServer();
    await node("node_modules/typescript/bin/tsc", "--project", "lib/client");
    await node(NEXT, "build");
  });
}

/** @returns {Promise<void>} */
export async function ensureBuilt() {
  await ensureInstalled();
  if (!isCurrent(BUILD)) await build();
}
