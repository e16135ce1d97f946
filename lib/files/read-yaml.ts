import { decodeText } from "./decode-text";
import { parseYaml } from "./parse-yaml";
import { readBytes } from "./read-bytes";

/** Reads one YAML or JSON document; undefined when the file holds none. Errors never quote the file. */
export function readYamlFile(path: string, options: { maxBytes: number }): unknown {
  return parseYaml(path, decodeText(path, readBytes(path, options.maxBytes)));
}
