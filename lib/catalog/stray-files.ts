import { BUNDLES_DIR, GROUPS_DIR } from "./layout";
import { hasEntry, holdsYaml, listFolder, type Source } from "./source";

// GitLab keeps lists of abilities for its own policies in `internal`. No token can hold them.
const EXPECTED = [BUNDLES_DIR, `${GROUPS_DIR}/internal`];

/** Reports bundles that lie beside their folder, where nothing reads them. */
export function checkStrayFiles(source: Source): void {
  if (!hasEntry(source, GROUPS_DIR)) return;
  for (const name of listFolder(source, GROUPS_DIR)) {
    const path = `${GROUPS_DIR}/${name}`;
    if (name.startsWith(".") || EXPECTED.includes(path) || !holdsYaml(source, path)) continue;
    source.log.tolerated(
      path,
      "It is outside assignable_permissions/, and is ignored.",
      `Move each permission to ${BUNDLES_DIR}/<category>/<resource>/<action>.yml.`,
    );
  }
}
