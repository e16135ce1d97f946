import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import { type LoadOptions, loadCatalog } from "./load";

/** Text and bytes are written as they are, an object as JSON, and null leaves the file out. */
export type Files = Readonly<Record<string, string | Buffer | object | null>>;

export const SHIPPED_CONFIG = join(import.meta.dirname, "../../config");
export const JOB = `${BUNDLES_DIR}/ci_cd/job`;
export const RUN_JOB = `${JOB}/run.yml`;

export const rawFile = (action: string, resource: string, extra: object = {}): Files => ({
  [`${RAW_DIR}/${resource}/${action}.yml`]: { name: `${action}_${resource}`, description: "Raw.", ...extra },
});

export const bundle = (name: string, permissions: string[], extra: object = {}): object => ({
  name,
  description: "Bundle.",
  permissions,
  boundaries: ["project"],
  ...extra,
});

export const runJob = (extra: object = {}): object => bundle("run_job", ["play_job", "retry_job"], extra);

export const roleFile = (name: string, level: number | undefined, extra: object = {}): Files => ({
  [`authz/roles/${name}.yml`]: { name, description: "Role.", access_level: level, ...extra },
});

const VALID: Files = {
  ...rawFile("read", "job"),
  ...rawFile("play", "job"),
  ...rawFile("retry", "job"),
  [`${JOB}/.metadata.yml`]: { description: "Jobs." },
  [`${JOB}/read.yml`]: bundle("read_job", ["read_job"]),
  [RUN_JOB]: runJob(),
};

/** A small valid config folder with `changes` laid over it, removed when the test ends. */
export function writeConfig(changes: Files = {}): string {
  const root = mkdtempSync(join(tmpdir(), "catalog-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, content] of Object.entries({ ...VALID, ...changes })) {
    if (content === null) continue;
    mkdirSync(dirname(join(root, path)), { recursive: true });
    const isVerbatim = typeof content === "string" || Buffer.isBuffer(content);
    writeFileSync(join(root, path), isVerbatim ? content : JSON.stringify(content));
  }
  return root;
}

export function loadWith(changes: Files = {}, options: LoadOptions = {}): ReturnType<typeof loadCatalog> {
  return loadCatalog(writeConfig(changes), options);
}
