import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const BIN = join(import.meta.dirname, "../../bin/scopewright.js");

/** An installation in a folder of its own, run as a user runs it: through the command line, on the production build. */
export function installation(env = {}, { bin = BIN, folder = mkdtempSync(join(tmpdir(), "scopewright-e2e-")) } = {}) {
  const options = { cwd: folder, env: { ...process.env, DATABASE_URL: "", ...env } };
  let child = null;

  const self = {
    url: "",
    output: "",
    run: async (...args) => (await promisify(execFile)(process.execPath, [bin, ...args], options)).stdout.trim(),

    import(directory, ...flags) {
      writeFileSync(join(folder, "directory.json"), JSON.stringify(directory));
      return self.run("directory", "import", "directory.json", ...flags);
    },

    /** A restart keeps the port. */
    start() {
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
