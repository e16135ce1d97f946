import { blankableText, ignored } from "./fields";
import { BUNDLES_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import { readFields } from "./read-fields";
import type { SourceFile } from "./source";

export interface Metadata {
  readonly file: string;
  readonly name?: string;
  readonly description?: string;
  /** The file has a problem already, so a missing description is not another. */
  readonly faulty: boolean;
}

export const METADATA_SHAPE = { name: blankableText, description: blankableText, feature_category: ignored };

/** Keyed by `<category>` or `<category>/<resource>`. */
export function readMetadata(log: ProblemLog, files: readonly SourceFile[]): ReadonlyMap<string, Metadata> {
  const byFolder = new Map<string, Metadata>();
  for (const file of files) {
    const folder = file.folders.join("/");
    const other = byFolder.get(folder);
    if (file.folders.length < 1 || file.folders.length > 2) {
      log.tolerated(
        file.path,
        "It describes neither a category nor a resource, and is ignored.",
        `Move it to ${BUNDLES_DIR}/<category>/ or to a resource folder inside that.`,
      );
    } else if (other) {
      log.tolerated(file.path, `${other.file} describes the same folder, and is used instead.`, "Keep one of the two.");
    } else {
      const problemsBefore = log.all.length;
      const { name, description } = readFields(log, file, METADATA_SHAPE, "tolerated");
      const faulty = file.document === undefined || log.all.length > problemsBefore;
      byFolder.set(folder, { file: file.path, name, description, faulty });
    }
  }
  return byFolder;
}
