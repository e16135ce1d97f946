import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { bundle, JOB, rawFile, roleFile } from "@/lib/catalog/test-config";
import { writeFiles } from "@/lib/catalog/write-files";
import { renameFiles, reversalFiles } from "@/lib/catalog-changes/rename/files";
import { readSafeConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";

export const RAW = ["read_job", "play_job", "retry_job", "cancel_job", "unschedule_job", "erase_job"];

const FILES = {
  "site.yml": { sample_api: false },
  ...Object.assign({}, ...RAW.map((name) => rawFile(name.split("_")[0], "job", { description: `May ${name}.` }))),
  ...roleFile("maintainer", 40, { permissions: RAW }),
  ...roleFile("owner", 50, { inherits_from: ["maintainer"] }),
  [`${JOB}/.metadata.yml`]: { description: "Jobs." },
  [`${JOB}/read.yml`]: bundle("read_job", ["read_job"]),
  [`${JOB}/run.yml`]: bundle("run_job", ["play_job", "retry_job"]),
  [`${JOB}/update.yml`]: bundle("update_job", ["cancel_job", "unschedule_job"]),
  [`${JOB}/delete.yml`]: bundle("delete_job", ["erase_job"]),
};

/** A small config folder, to be changed under a running server. */
export function configFolder() {
  const dir = mkdtempSync(join(tmpdir(), "scopewright-config-"));
  const catalog = () => readSafeConfiguration(readSettings({ SCOPEWRIGHT_CONFIG: dir })).catalog;
  const folder = {
    dir,
    /** Null deletes a file. */
    write(files) {
      for (const [path, content] of Object.entries(files)) {
        mkdirSync(dirname(join(dir, path)), { recursive: true });
        if (content === null) rmSync(join(dir, path), { recursive: true, force: true });
        else writeFileSync(join(dir, path), typeof content === "string" ? content : JSON.stringify(content));
      }
    },
    rename: (from, ...to) =>
      writeFiles(dir, renameFiles(dir, catalog(), { from, to, given: new Map(), now: new Date(0) }).files),
    reverse: (from) => writeFiles(dir, reversalFiles(dir, catalog(), from).files),
    remove: () => rmSync(dir, { recursive: true }),
  };
  folder.write(FILES);
  return folder;
}
