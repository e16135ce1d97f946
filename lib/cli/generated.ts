import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { NewFile } from "@/lib/catalog/new-files";
import { writeFiles } from "@/lib/catalog/write-files";
import { AppError } from "@/lib/errors/app-error";

/** What a folder should hold of generated files. */
export interface Generated {
  readonly root: string;
  readonly files: readonly NewFile[];
  /** Generated earlier, and now without a source. */
  readonly leftOver?: readonly string[];
}

/** Git may have changed the line endings. */
export const textIn = (path: string): string | undefined =>
  existsSync(path)
    ? readFileSync(path, "utf8")
        .replace(/^\uFEFF/, "")
        .replaceAll("\r\n", "\n")
    : undefined;

const outdated = ({ root, files }: Generated): NewFile[] =>
  files.filter(({ path, text }) => textIn(join(root, path)) !== text);

export const staleFiles = (all: readonly Generated[]): string[] =>
  all.flatMap((each) =>
    [...outdated(each).map(({ path }) => path), ...(each.leftOver ?? [])].map((path) => join(each.root, path)),
  );

/** Writes what is stale, or with `check` refuses. Returns what to print. */
export function refresh(all: readonly Generated[], { check }: { readonly check?: boolean }): string {
  const stale = staleFiles(all);
  if (stale.length === 0) return "Everything is up to date.";
  if (check)
    throw new AppError(
      "bad_setup",
      ["These are stale. Run this again without --check, and commit them:", ...stale].join("\n  "),
    );
  return all
    .flatMap((each) => {
      const { root, leftOver = [] } = each;
      const files = outdated(each).map((file) => ({ ...file, replace: true }));
      writeFiles(root, files);
      for (const path of leftOver) rmSync(join(root, path));
      return [
        ...files.map(({ path }) => `Wrote ${join(root, path)}`),
        ...leftOver.map((path) => `Removed ${join(root, path)}`),
      ];
    })
    .join("\n");
}
