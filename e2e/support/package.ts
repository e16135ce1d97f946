import { execFile } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

const CHECKOUT = join(import.meta.dirname, "../..");

/** `npm test` exports its own project's settings, which would send a second npm back to the checkout. */
export const USER_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD)/.test(name)),
);

const npm = (args, cwd) => promisify(execFile)("npm", args, { cwd, env: USER_ENV, maxBuffer: 64 * 1024 * 1024 });

/** Packs the checkout, and installs the tarball in a new folder outside it. Returns that folder. */
export async function installPackage() {
  const folder = mkdtempSync(join(tmpdir(), "scopewright-installed-"));
  const { stdout } = await npm(["pack", "--silent", "--pack-destination", folder], CHECKOUT);
  const tarball = join(folder, stdout.trim().split("\n").at(-1));
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  await npm(["install", "--prefer-offline", "--no-audit", "--no-fund", tarball], folder);
  return { folder, tarball };
}
