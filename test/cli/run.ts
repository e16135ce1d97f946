import { execFile } from "node:child_process";
import { join } from "node:path";
import { SHORT_LIVED } from "@/test/support/node-flags";

const BIN = join(import.meta.dirname, "../../bin/scopewright.js");

/** Runs the built command line with only these settings. */
export function scopewright(args, { env = {}, cwd } = {}) {
  return new Promise((resolve) => {
    const options = { env, cwd, timeout: 50_000, maxBuffer: 16 * 1024 * 1024 };
    const child = execFile(process.execPath, [...SHORT_LIVED, BIN, ...args], options, (_error, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
  });
}
