import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { copyBlankCluster } from "../../test/support/blank-cluster";

const BIN = join(import.meta.dirname, "../../bin/scopewright.js");

/** An installation in a folder of its own, run as a user runs it: through the command line, on the production build. */
export function installation(env = {}, { bin = BIN, folder = mkdtempSync(join(tmpdir(), "scopewright-e2e-")) } = {}) {
  const options = { cwd: folder, env: { ...process.env, DATABASE_URL: "", ...env } };
  let child = null;
  // The installed package makes its own database, as on a newcomer's first start.
  let blank = null;
  const ready = () => (blank ??= bin === BIN && copyBlankCluster(join(folder, "data")));

  const self = {
    url: "",
    output: "",
    async run(...args) {
      await ready();
      return (await promisify(execFile)(process.execPath, [bin, ...args], options)).stdout.trim();
    },

    import(directory, ...flags) {
      writeFileSync(join(folder, "directory.json"), JSON.stringify(directory));
      return self.run("directory", "import", "directory.json", ...flags);
    },

    /** A restart keeps the port. */
    async start() {
      await ready();
      self.output = "";
      child = spawn(process.execPath, [bin, "serve", "--port", URL.parse(self.url)?.port ?? "0"], options);
      return new Promise((resolve, reject) => {
        const read = (chunk) => {
          self.output += chunk;
          const url = self.output.match(/running at (\S+)\n/)?.[1];
          if (url) resolve(Object.assign(self, { url }));
        };
        child.stdout.on("data", read);
        child.stderr.on("data", read);
        child.on("exit", () => reject(new Error(`The server ended:\n${self.output}`)));
      });
    },

    async stop() {
      if (!child || child.exitCode !== null) return child?.exitCode;
      child.kill("SIGTERM");
      return (await once(child, "exit"))[0];
    },

    async remove() {
      await self.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return self;
}
