import { CORE_SCHEMA, loadAll, mergeTag, YAMLException } from "js-yaml";
import { expandedSize } from "./expanded-size";
import { UnreadableFile } from "./unreadable-file";
import { yamlFault } from "./yaml-fault";

// The core schema has no dates, so `2030-01-01` stays text.
const SCHEMA = CORE_SCHEMA.withTags(mergeTag);

const EXPANSION_FACTOR = 10;
const EXPANSION_ALLOWANCE = 1_000_000;
const MERGED_KEYS_ALLOWANCE = 10_000;

/** One YAML or JSON document; undefined when the text holds none. It runs in a browser too. */
export function parseYaml(path: string, text: string): unknown {
  const [document, ...others] = parseDocuments(path, text).filter((each) => each !== null);
  if (others.length > 0) {
    throw new UnreadableFile(path, {
      problem: "It holds more than one YAML document.",
      fix: "Remove the --- line between them, or give each its own file.",
    });
  }
  if (text.includes("*") && expandedSize(document) > text.length * EXPANSION_FACTOR + EXPANSION_ALLOWANCE) {
    throw new UnreadableFile(path, {
      problem: "Its aliases expand to too much data, or refer to themselves.",
      fix: "Write the values out instead of nesting aliases.",
    });
  }
  return document;
}

function parseDocuments(path: string, text: string): unknown[] {
  try {
    return loadAll(text, { schema: SCHEMA, maxTotalMergeKeys: MERGED_KEYS_ALLOWANCE + Math.ceil(text.length / 4) });
  } catch (error) {
    // Not kept as the cause: it carries the whole text, which a logger would print.
    if (error instanceof YAMLException) throw new UnreadableFile(path, yamlFault(error, text));
    // The parser percent-decodes tags without guarding against a malformed escape.
    if (error instanceof URIError) throw new UnreadableFile(path, yamlFault(new YAMLException("malformed tag"), text));
    throw error;
  }
}
