import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, totalmem } from "node:os";
import { join } from "node:path";
import { bundleServer, ensureBuilt, ensureInstalled } from "../scripts/prepare.js";
import { ROOT } from "../scripts/run.js";

const OUT = join(ROOT, "node_modules/.cache/bench");
const USAGE = `npm run bench -- [--no-build] [NAME...]
  --no-build  Installs nothing and keeps the built pages; only the server is bundled again`;

const known = readdirSync(join(ROOT, "bench")).flatMap((file) => file.match(/^(.+)\.bench\.ts$/)?.[1] ?? []);
const noBuild = process.argv.includes("--no-build");
const named = process.argv.slice(2).filter((word) => word !== "--no-build");
const unknown = named.filter((name) => !known.includes(name));
if (unknown.length > 0) {
  console.error(`No such benchmark: ${unknown.join(", ")}. There are: ${known.join(", ")}.\n\n${USAGE}`);
  process.exit(2);
}
const names = named.length > 0 ? named : known;

// The benchmarks make their own databases and settings, and must never reach the developer's.
for (const name of Object.keys(process.env)) {
  if (name === "DATABASE_URL" || name === "PORT" || name.startsWith("SCOPEWRIGHT_")) delete process.env[name];
}

if (!noBuild) await ensureInstalled();
const { build } = await import("esbuild");
const { metafile } = await build({
  absWorkingDir: ROOT,
  entryPoints: names.map((name) => ({ in: `bench/${name}.bench.ts`, out: name })),
  outdir: OUT,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  metafile: true,
  packages: "external",
  platform: "node",
  format: "esm",
  target: "node20",
});
if ("bench/support/server.ts" in metafile.inputs) await (noBuild ? bundleServer() : ensureBuilt());

/** @typedef {import("./support/benchmark").Row} Row */
/** @type {Row[]} */
const rows = [];
let broken = false;
// Each has a process to itself, so that none inherits another's heap or compiled code.
for (const name of names) {
  console.error(`Running ${name}...`);
  const child = spawn(process.execPath, [join(OUT, `${name}.mjs`)], {
    cwd: ROOT,
    stdio: ["ignore", "inherit", "inherit", "ipc"],
  });
  child.on("message", (row) => rows.push(/** @type {Row} */ (row)));
  const [code] = await once(child, "close");
  if (code !== 0) rows.push({ work: name, result: "did not finish", met: false });
  broken ||= code !== 0;
}

const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
console.log(`\n${machine}, Node ${process.versions.node}\n\n| Work | Result | Target | |\n|---|---|---|---|`);
for (const { work, result, target = "", met } of rows)
  console.log(`| ${work} | ${result} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`);
// A miss is a result. Only a benchmark that broke, or saw a wrong answer, is a failure.
process.exit(broken ? 1 : 0);
