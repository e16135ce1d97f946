import pluralize from "pluralize";
import { z } from "zod";
import { type Field, flag, optional } from "./fields";
import { RAW_DIR } from "./layout";
import { ProblemLog } from "./problems";
import { readFields } from "./read-fields";
import { hasEntry, listFolder, readFile, type Source } from "./source";
import { DEFAULT_WORDS, type Noun, type Words } from "./words";

export const SITE_FILE = "site.yml";

/** What a config folder says about the installation as a whole. */
export interface Site {
  readonly sampleApi: boolean;
  /** Who defines the permissions of this server's own routes. */
  readonly management: "package" | "folder";
  readonly words: Words;
}

export const WITHOUT_FILE: Site = { sampleApi: true, management: "folder", words: DEFAULT_WORDS };

// It goes into pages, headers and mail, so it holds nothing that any of them would read as syntax.
const word = z
  .string()
  .trim()
  .max(40)
  .regex(/^\p{L}[\p{L}\p{M}\p{N} -]*$/u);
const noun = z.union([
  word,
  z.strictObject({ singular: word, plural: word.optional(), article: z.enum(["a", "an"]).optional() }),
]);
const ownWords = z.strictObject({ group: noun.nullish(), project: noun.nullish() }).nullable();

const words: Field<z.output<typeof ownWords>> = {
  schema: ownWords,
  expected:
    'a word for "group", "project" or both, as in "group: team" or "group: { singular: person, plural: people }"; ' +
    "each of up to 40 letters, digits, spaces and hyphens",
};
const management: Field<Site["management"]> = { schema: z.enum(["package", "folder"]), expected: "package or folder" };

export const SITE_SHAPE = { sample_api: optional(flag), management: optional(management), words: optional(words) };

function articleFor(singular: string): Noun["article"] {
  if (/^[A-Z]{2}/.test(singular)) return /^[AEFHILMNORSX]/.test(singular) ? "an" : "a";
  return /^(?!uni|us[aeu]|ut[io]|eu|one\b)[aeiou]|^(hour|hono|heir)/i.test(singular.normalize("NFD")) ? "an" : "a";
}

export function nounOf(given: z.output<typeof noun>): Noun {
  const { singular, plural, article } = typeof given === "string" ? { singular: given } : given;
  return { singular, plural: plural ?? pluralize(singular), article: article ?? articleFor(singular) };
}

/** A misnamed file would leave the sample API on without a word. */
function findFile(source: Source): string | undefined {
  const [file, other] = [SITE_FILE, "site.yaml"].filter((name) => hasEntry(source, name));
  if (other) source.log.unsafe(other, `${file} is there too.`, "Keep one of the two.");
  if (file || !hasEntry(source, ".")) return file;
  const misnamed = listFolder(source, ".").filter((name) => /^site\.ya?ml(\.txt)?$/i.test(name));
  for (const name of [...misnamed, `authz/${SITE_FILE}`].filter((each) => hasEntry(source, each)))
    source.log.tolerated(name, "It is not read.", `Make it ${SITE_FILE}, beside authz/.`);
  return undefined;
}

/** As a copy of the shipped folder does. */
const definesManagement = (source: Source): boolean => hasEntry(source, `${RAW_DIR}/personal_access_token`);

export function readSite(source: Source): Site {
  const path = findFile(source);
  if (!path) return WITHOUT_FILE;
  const fields = readFields(source.log, readFile(source, path), SITE_SHAPE, "unsafe");
  const { management = definesManagement(source) ? "folder" : "package" } = fields;
  const group = nounOf(fields.words?.group ?? DEFAULT_WORDS.group);
  const project = nounOf(fields.words?.project ?? DEFAULT_WORDS.project);
  if (group.singular.toLowerCase() === project.singular.toLowerCase())
    source.log.tolerated(path, `Both kinds of place are called "${group.singular}".`, "Give each its own word.");
  return { sampleApi: fields.sample_api ?? management === "folder", management, words: { group, project } };
}

/** The routes must be known before the catalog is checked against them. Loading it reports this file's problems. */
export const servesSampleApi = (configDir: string): boolean =>
  readSite({ root: configDir, log: new ProblemLog() }).sampleApi;
