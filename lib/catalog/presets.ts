import { Definitions } from "./definitions";
import { names, text } from "./fields";
import { PRESETS_DIR } from "./layout";
import { readFields } from "./read-fields";
import { currentNames } from "./renames";
import { readFolder, type Source } from "./source";
import type { Catalog, Preset } from "./types";

export const PRESET_SHAPE = { name: text, description: text, permissions: names };

export function readPresets(
  source: Source,
  { assignable, renames }: Pick<Catalog, "assignable" | "renames">,
  mentioned: ReadonlySet<string>,
): Preset[] {
  const { log } = source;
  const definitions = new Definitions(log, {
    base: PRESETS_DIR,
    pattern: "<key>.yml",
    validName: /^[a-z0-9]+([_-][a-z0-9]+)*$/,
    nameExample: "watch_ci",
  });
  const presets: Preset[] = [];
  for (const file of readFolder(source, PRESETS_DIR)) {
    const { name = "", description = "", permissions: written = [] } = readFields(log, file, PRESET_SHAPE, "tolerated");
    const listed = currentNames({ renames }, written);
    for (const each of listed) {
      if (!mentioned.has(each)) {
        const fix = "Correct the name. A preset lists assignable permissions, not raw ones.";
        log.tolerated(file.path, `The assignable permission "${each}" is not defined, and is left out.`, fix);
      } else if (assignable.get(each)?.offered === false) {
        log.tolerated(file.path, `"${each}" is not offered on new tokens, and is left out.`, "Replace or remove it.");
      }
    }
    const permissions = listed.filter((each) => assignable.get(each)?.offered);
    if (definitions.claim(file, file.stem, [file.stem]) && permissions.length > 0) {
      presets.push({ key: file.stem, name, description, permissions });
    }
  }
  return presets.sort((a, b) => a.name.localeCompare(b.name, "en"));
}
