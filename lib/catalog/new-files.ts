import { dump } from "js-yaml";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import type { BoundaryType } from "./types";

/** A file to put in a config folder. */
export interface NewFile {
  /** Relative to the config folder, with forward slashes. */
  readonly path: string;
  readonly text: string;
  /** Without this, a file that is already there is a refusal. */
  readonly replace?: boolean;
}

/** In the style of the shipped files. Keys whose value is undefined are left out. */
export const toYaml = (document: object): string =>
  dump(document, { lineWidth: 120, noRefs: true, skipInvalid: true, quoteStyle: "double" });

export const yamlFile = (path: string, document: object): NewFile => ({ path, text: toYaml(document) });

interface Named {
  readonly action: string;
  readonly resource: string;
  readonly description: string;
}

export function rawPermissionFile({ action, resource, description }: Named): NewFile {
  return yamlFile(`${RAW_DIR}/${resource}/${action}.yml`, { name: `${action}_${resource}`, description });
}

export function bundleFile({
  category,
  resource,
  action,
  description,
  permissions,
  boundaries,
  ...optional
}: Named & {
  readonly category: string;
  readonly permissions: readonly string[];
  readonly boundaries: readonly BoundaryType[];
  readonly destructive?: boolean;
  readonly assignable_when?: readonly object[];
  readonly available_for?: readonly string[];
}): NewFile {
  const document = { name: `${action}_${resource}`, description, permissions, boundaries, ...optional };
  return yamlFile(`${BUNDLES_DIR}/${category}/${resource}/${action}.yml`, document);
}

/** `folder` is `<category>` or `<category>/<resource>`. */
export function metadataFile(folder: string, about: { name?: string; description?: string }): NewFile {
  return yamlFile(`${BUNDLES_DIR}/${folder}/.metadata.yml`, about);
}
