import {
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { AppError } from "@/lib/errors/app-error";
import type { NewFile } from "./new-files";

/** Hidden until it is whole, so that a server that watches the folder never reads half a file. */
function putInPlace(path: string, content: string | Buffer): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
  try {
    writeFileSync(draft, content);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function assertWritable(root: string, files: readonly NewFile[]): void {
  const seen = new Set<string>();
  for (const { path, replace } of files) {
    const target = resolve(root, path);
    if (!target.startsWith(resolve(root) + sep)) throw new AppError("bad_parameter", `${path} lies outside ${root}.`);
    if (seen.has(target)) throw new AppError("conflict", `${path} would be written twice. Nothing was written.`);
    seen.add(target);
    if (!replace && lstatSync(target, { throwIfNoEntry: false }))
      throw new AppError("conflict", `${target} exists already. Nothing was written.`);
  }
}

/** Writes all of the files, in order, or none. Returns a function that takes the writing back. */
export function writeFiles(root: string, files: readonly NewFile[]): () => void {
  assertWritable(root, files);
  const steps: (() => void)[] = [];
  const undo = (): void => {
    for (const step of steps.splice(0).reverse()) step();
  };
  try {
    for (const { path, text } of files) {
      const named = resolve(root, path);
      const newFolder = mkdirSync(dirname(named), { recursive: true });
      if (newFolder) steps.push(() => rmSync(newFolder, { recursive: true, force: true }));
      const before = existsSync(named) ? readFileSync(named) : undefined;
      // A link stays a link.
      const target = before ? realpathSync(named) : named;
      putInPlace(target, text);
      steps.push(() => (before ? putInPlace(target, before) : rmSync(target, { force: true })));
    }
  } catch (error) {
    undo();
    throw error;
  }
  return undo;
}
