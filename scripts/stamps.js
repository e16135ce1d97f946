import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./run.js";

/**
 * A stamp holds the digest of a step's inputs, and lies among the step's outputs: deleting those deletes it.
 * @typedef {{ stamps: readonly string[], inputs: readonly string[] }} Step
 */

/** @type {Step} */
export const INSTALL = { stamps: ["node_modules/.scopewright-stamp"], inputs: ["package.json", "package-lock.json"] };

/** @type {Step} */
export const BUILD = {
  stamps: ["dist/.stamp", ".next/.stamp"],
  inputs: [
    ...INSTALL.inputs,
    "app",
    "components",
    "lib",
    "scripts",
    "next.config.js",
    "postcss.config.js",
    "proxy.ts",
    "tsconfig.json",
  ],
};

/** @type {(path: string) => string[]} */
function filesAt(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return path.endsWith(".test.ts") ? [] : [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

/** @type {(step: Step) => string} */
function digestOf({ inputs }) {
  const hash = createHash("sha256").update(`${process.platform} ${process.arch}`);
  for (const file of inputs.flatMap(filesAt)) hash.update(`\0${file}\0`).update(readFileSync(join(ROOT, file)));
  return hash.digest("hex");
}

/** @type {(step: Step) => boolean} */
export function isCurrent(step) {
  const digest = digestOf(step);
  return step.stamps.every(
    (stamp) => existsSync(join(ROOT, stamp)) && readFileSync(join(ROOT, stamp), "utf8") === digest,
  );
}

/** @type {(step: Step, work: () => Promise<void>) => Promise<void>} */
export async function stamped(step, work) {
  const digest = digestOf(step);
  for (const stamp of step.stamps) rmSync(join(ROOT, stamp), { force: true });
  await work();
  for (const stamp of step.stamps) writeFileSync(join(ROOT, stamp), digest);
}
