import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { copyBlankCluster } from "../../test/support/blank-cluster";
import { SHORT_LIVED } from "../../test/support/node-flags";
import { createDatabase } from "../../test/support/postgres";

const BIN = join(import.meta.dirname, "../../bin/scopewright.js");

/**
 * An installation in a folder of its own, run as a user runs it: through the command line, on the production build.
 * It is on PostgreSQL unless `embedded`, which costs seconds more for each command and each start.
 */
export function installation(
  env = {},
  { embedded = false, bin = BIN, folder = mkdtempSync(join(tmpdir(), "scopewright-e2e-")) } = {},
) {
  const options = { cwd: folder, env: { ...process.env, DATABASE_URL: "", ...env } };
  // The installed package runs with no flags, as a user would run it.
  const nodeFlags = bin === BIN ? SHORT_LIVED : [];
  let child = null;

  async function prepareStorage() {
    if (!embedded) options.env.DATABASE_URL = await createDatabase(process.env.E2E_POSTGRES_URL);
    // The installed package makes its own database, as on a newcomer's first start.
    else if (bin === BIN) await copyBlankCluster(join(folder, "data"));
  }
  let storage = null;
  const ready = () => (storage ??= prepareStorage());

  const self = {
    url: "",
    output: "",
    async run(...args) {
      await ready();
      return (await promisify(execFile)(process.execPath, [...nodeFlags, bin, ...args], options)).stdout.trim();
    },

    import(directory, ...flags) {
      writeFileSync(join(folder, "directory.json"), JSON.stringify(directory));
      return self.run("directory", "import", "directory.json", ...flags);
    },

    /** A restart keeps the port. */
    async start() {
      await ready();
      self.output = "";
      child = spawn(
        process.execPath,
        [...nodeFlags, bin, "serve", "--port", URL.parse(self.url)?.port ?? "0"],
        options,
      );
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
