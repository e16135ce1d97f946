import { BUNDLES_DIR, MIGRATIONS_DIR, PRESETS_DIR } from "@/lib/catalog/layout";
import { nearMiss } from "@/lib/catalog/near-miss";
import type { NewFile } from "@/lib/catalog/new-files";
import { ProblemLog } from "@/lib/catalog/problems";
import { isMetadata, readFolder, type SourceFile } from "@/lib/catalog/source";
import type { AssignablePermission, Catalog } from "@/lib/catalog/types";
import { withFlag, withNames } from "./edit-file";
import { refuse } from "./share-out";

/** A config folder, and the edits that a rename can ask of its files. It writes nothing. */
export class Folder {
  readonly #bundles: SourceFile[];

  constructor(
    readonly root: string,
    readonly catalog: Catalog,
  ) {
    this.#bundles = this.list(BUNDLES_DIR);
  }

  list(base: string): SourceFile[] {
    return readFolder({ root: this.root, log: new ProblemLog() }, base);
  }

  bundle(name: string): AssignablePermission {
    const bundle = this.catalog.assignable.get(name);
    if (bundle) return bundle;
    if (this.catalog.raw.has(name))
      throw refuse(`${name} is a raw permission. No token stores those, so rename it in the files, with no migration.`);
    const meant = nearMiss(name, [...this.catalog.assignable.keys()]);
    throw refuse(`There is no assignable permission ${name}.${meant ? ` Did you mean ${meant}?` : ""}`);
  }

  fileOf(name: string): SourceFile {
    const file = this.#bundles.find((each) => !isMetadata(each) && String(each.document?.name).trim() === name);
    if (!file) throw refuse(`${name} comes with Scopewright, not from this folder, so its name is fixed.`);
    return file;
  }

  deprecate(name: string, on: boolean): NewFile[] {
    return this.bundle(name).deprecated === on ? [] : [withFlag(this.root, this.fileOf(name), "deprecated", on)];
  }

  presets(removed: readonly string[], added: readonly string[]): NewFile[] {
    return this.list(PRESETS_DIR).flatMap((preset) => withNames(this.root, preset, removed, added) ?? []);
  }

  reverse(path: string, on: boolean): NewFile[] {
    const file = this.list(MIGRATIONS_DIR).find((each) => each.path === path);
    return file ? [withFlag(this.root, file, "reversed", on)] : [];
  }

  /** The folder of the resource that the name ends in: the old one's, else the longest known, else a new one. */
  homeOf(name: string, old: SourceFile): { folder: string; action: string; isNew: boolean } {
    const resourceOf = ({ folders }: SourceFile): string => folders[1] ?? "";
    const known = this.#bundles.filter((file) => file.folders.length === 2 && name.endsWith(`_${resourceOf(file)}`));
    const home = known.includes(old) ? old : known.sort((a, b) => resourceOf(b).length - resourceOf(a).length)[0];
    const resource = home ? resourceOf(home) : name.slice(name.indexOf("_") + 1);
    const folder = `${(home ?? old).folders[0]}/${resource}`;
    return { folder, action: name.slice(0, -resource.length - 1), isNew: !home };
  }

  descriptionOfResource({ folders }: SourceFile): string | undefined {
    const about = this.#bundles.find((file) => isMetadata(file) && file.folders.join() === folders.join())?.document;
    return typeof about?.description === "string" ? about.description : undefined;
  }
}
