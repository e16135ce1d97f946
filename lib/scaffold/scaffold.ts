import pluralize from "pluralize";
import { API_NAME } from "@/lib/catalog/apis/read-apis";
import { type NewFile, toYaml } from "@/lib/catalog/new-files";
import { SITE_FILE } from "@/lib/catalog/site";
import { AppError } from "@/lib/errors/app-error";
import { apiFiles } from "./api-files";
import type { Tenancy } from "./boundaries";
import { type Draft, draftOperations } from "./draft";
import { Guesses } from "./guesses";
import { wordsOf } from "./nouns";
import { permissionFiles } from "./permission-files";
import { readOpenApi } from "./read-openapi";
import { roleFiles } from "./role-files";

export const GUESSES_FILE = "GUESSES.md";

export interface ScaffoldOptions extends Tenancy {
  /** By default, from the description's title. */
  readonly name?: string;
  /** The names of token management's permissions. */
  readonly reserved: ReadonlySet<string>;
}

export interface Scaffold extends Draft {
  readonly api: string;
  readonly files: readonly NewFile[];
  readonly guesses: Guesses;
}

function apiNameOf(title: string): string {
  const words = wordsOf(title.toLowerCase()).filter(
    (word) =>
      !/^(api|apis|rest|http|web|openapi|swagger|docs|documentation|official|spec|specification|the|s|v?\d.*)$/.test(
        word,
      ),
  );
  return words.slice(0, 3).join("-").slice(0, 30).replace(/-$/, "") || "api";
}

function nounFor(key: string | undefined, fallback: string): object {
  const singular = key && /^[a-z]\w{0,35}$/.test(key) ? key.replaceAll("_", " ") : fallback;
  return { singular, plural: pluralize(singular) };
}

function siteFile({ group, project }: Tenancy): NewFile {
  // The API may use one of our words for the other kind of place.
  const words = {
    group: nounFor(group, project === "group" ? "folder" : "group"),
    project: nounFor(project, group === "project" ? "part" : "project"),
  };
  const text = [
    "# Serve token management only, and decide the calls of the APIs in apis/.",
    toYaml({ sample_api: false }),
    "# Token management's own permissions come from the installed package, and follow its upgrades.",
    toYaml({ management: "package" }),
    "# What the pages call the two kinds of place. The first holds the second.",
    toYaml({ words }),
  ];
  return { path: SITE_FILE, text: text.join("\n") };
}

/** A whole config folder for the API that `document`, read from `file`, describes. */
export function scaffold(file: string, document: unknown, options: ScaffoldOptions): Scaffold {
  if (options.name !== undefined && !(API_NAME.test(options.name) && options.name.length <= 60))
    throw new AppError("bad_parameter", "--name takes up to 60 lower-case letters, digits, - and _, as in my-shop.");
  const guesses = new Guesses();
  const { title, endpoints } = readOpenApi(file, document, guesses);
  const api = options.name ?? apiNameOf(title);
  const draft = draftOperations(endpoints, { ...options, api }, guesses);
  const files = [
    siteFile(draft.tenancy),
    ...apiFiles(api, title, draft.operations),
    ...permissionFiles(title, draft.operations),
    ...roleFiles(draft.operations, guesses),
  ];
  const list = `# Guesses to check\n\nNothing reads this file. Delete it when you are done.\n\n${guesses.format()}\n`;
  return { ...draft, api, guesses, files: [...files, { path: GUESSES_FILE, text: list }] };
}
