import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Bench } from "./benchmark";

export interface Server {
  readonly url: string;
  readonly pid: number;
  /** What it has in memory now, in millions of bytes. */
  residentMb(): number;
}

/** `scopewright serve` as a user runs it, in its own process on loopback. Importing this makes the runner build it. */
export async function startServer(
  bench: Bench,
  databaseUrl: string,
  env: Record<string, string> = {},
): Promise<Server> {
  const child = spawn(process.execPath, ["bin/scopewright.js", "serve", "--port", "0"], {
    env: { ...process.env, DATABASE_URL: databaseUrl, ...env },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const exited = once(child, "exit");
  bench.defer(() => child.kill("SIGTERM") && exited);
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on("line", (line) => {
      const address = line.match(/running at (\S+)/)?.[1];
      if (address) resolve(address);
    });
    exited.then(() => reject(new Error("The server stopped before it was ready.")), reject);
  });
  const pid = child.pid ?? 0;
  return { url, pid, residentMb: () => (Number(execFileSync("ps", ["-o", "rss=", "-p", String(pid)])) * 1024) / 1e6 };
}
