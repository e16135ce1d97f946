import { lstatSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { readYamlFile } from "@/lib/files/read-yaml";
import { systemFault, UnreadableFile } from "@/lib/files/unreadable-file";
import { MAX_FILE_BYTES } from "./layout";
import { ProblemLog } from "./problems";

/** A config folder, and where its problems go. */
export interface Source {
  readonly root: string;
  readonly log: ProblemLog;
}

export interface SourceFile {
  /** Relative to the config folder, with forward slashes. */
  readonly path: string;
  /** The folders between the one that was listed and the file. */
  readonly folders: readonly string[];
  /** The file name without its extension. */
  readonly stem: string;
  /** Undefined when the file could not be read, which is already reported. An empty file has no keys. */
  readonly document: Readonly<Record<string, unknown>> | undefined;
}

const YAML_EXTENSION = /\.ya?ml$/i;
const METADATA_FILE = /^[._]metadata\.ya?ml$/i;

export const isMetadata = (file: SourceFile): boolean => /^[._]metadata$/i.test(file.stem);

/** A broken link or a forbidden folder counts as present, so that it is reported instead of replaced by defaults. */
export function hasEntry(source: Source, path: string): boolean {
  try {
    return lstatSync(join(source.root, path), { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ENOTDIR";
  }
}

/** The names in a folder, sorted so that every machine reports the same thing. */
export function listFolder(source: Source, folder: string): string[] {
  return attempt(source, folder, (path) => readdirSync(path).sort()) ?? [];
}

/** Every YAML file below a folder, at any depth. Other files, and hidden ones except metadata, are passed over. */
export function readFolder(source: Source, base: string): SourceFile[] {
  const files: SourceFile[] = [];

  // Only a link needs looking up. That spares two system calls for nearly every entry.
  function walk(folders: readonly string[], ancestors: readonly string[], knownPath?: string): void {
    const folder = [base, ...folders].join("/");
    const realPath = knownPath ?? attempt(source, folder, (path) => realpathSync.native(path));
    if (realPath === undefined) return;
    if (ancestors.includes(realPath)) {
      source.log.unsafe(folder, "It is a link to a folder that contains it.", "Remove the link.");
      return;
    }
    const entries = attempt(source, folder, (path) => readdirSync(path, { withFileTypes: true })) ?? [];
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const { name } = entry;
      if (name.startsWith(".") && !METADATA_FILE.test(name)) continue;
      const path = `${folder}/${name}`;
      const isLink = entry.isSymbolicLink();
      const stats = isLink ? attempt(source, path, (absolute) => statSync(absolute)) : entry;
      if (stats?.isDirectory())
        walk([...folders, name], [...ancestors, realPath], isLink ? undefined : join(realPath, name));
      else if (YAML_EXTENSION.test(name)) {
        if (stats && !stats.isFile()) source.log.unsafe(path, "It is not a regular file.", "Replace it with one.");
        const document = stats?.isFile() ? readDocument(source, path) : undefined;
        files.push({ path, folders, stem: name.replace(YAML_EXTENSION, ""), document });
      }
    }
  }

  if (hasEntry(source, base)) walk([], []);
  return files;
}

/** One YAML file that lies outside the folders. */
export const readFile = (source: Source, path: string): SourceFile => ({
  path,
  folders: [],
  stem: path.replace(YAML_EXTENSION, ""),
  document: readDocument(source, path),
});

/** Whether a path is a YAML file or has one below it. For places outside the catalog, so it reports nothing. */
export function holdsYaml(source: Source, path: string): boolean {
  return YAML_EXTENSION.test(path) || readFolder({ root: source.root, log: new ProblemLog() }, path).length > 0;
}

function readDocument(source: Source, path: string): SourceFile["document"] {
  let document: unknown;
  try {
    document = readYamlFile(join(source.root, path), { maxBytes: MAX_FILE_BYTES }) ?? {};
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    source.log.unsafe(path, error.fault.problem, error.fault.fix);
    return undefined;
  }
  if (typeof document === "object" && !Array.isArray(document)) return document as Record<string, unknown>;
  source.log.unsafe(path, "It holds a list or a bare value.", 'Write one "key: value" entry a line.');
  return undefined;
}

function attempt<T>(source: Source, path: string, action: (absolutePath: string) => T): T | undefined {
  try {
    return action(join(source.root, path));
  } catch (error) {
    const { problem, fix } = systemFault(error);
    source.log.unsafe(path, problem, fix);
    return undefined;
  }
}
