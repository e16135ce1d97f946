import { spawn } from "node:child_process";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

// The scripts in this folder run before anything is installed, so they are JavaScript and use Node alone.

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), "..");

/**
 * Runs a program to its end, passing on SIGINT, SIGTERM and SIGHUP. If it fails, this process exits with its code.
 * @param {string} command
 * @param {readonly string[]} args
 * @param {{ cwd?: string, shell?: boolean }} [options]
 * @returns {Promise<void>}
 */
export function run(command, args, options = {}) {
  const child = spawn(command, args, {
    cwd: ROOT,
    stdio: "inherit",
    env: { ...process.env, NEXT_TELEMETRY_DISABLED: "1" },
    ...options,
  });
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => child.kill(signal);
  // When one program fails, those that run beside it are interrupted, and clean up after themselves.
  const interrupt = () => child.kill("SIGINT");
  process.on("SIGINT", forward).on("SIGTERM", forward).on("SIGHUP", forward).on("exit", interrupt);
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("exit", (code) => {
      process.off("SIGINT", forward).off("SIGTERM", forward).off("SIGHUP", forward).off("exit", interrupt);
      if (code === 0) resolve();
      else process.exit(code ?? 1);
    });
  });
}

/** @type {(...args: string[]) => Promise<void>} */
export const node = (...args) => run(process.execPath, args);

/** @type {(...args: string[]) => Promise<void>} */
export const npm = (...args) => run("npm", args, { shell: process.platform === "win32" });
