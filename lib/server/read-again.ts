import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import { readWhenSettled } from "@/lib/catalog-changes/settled-folder";
import { type Configuration, readConfiguration } from "./configuration";
import type { Settings } from "./settings";

type Reading =
  | { readonly configuration: Configuration }
  | { readonly configuration?: undefined; readonly problems: readonly CatalogProblem[] };

const refused = (file: string, message: string, fix: string): Reading => ({
  problems: [{ file, message, fix, unsafe: true }],
});

/** Accepts what a start would accept, so that a node which reloads and one which restarts end up the same. */
export async function readAgain(settings: Settings, inUse: Catalog): Promise<Reading> {
  const configuration = await readWhenSettled(settings.configDir, () => readConfiguration(settings));
  if (!configuration) return refused(".", "The folder is still being written to.", "Reload once that has finished.");
  const { catalog, problems } = configuration;
  if (problems.some(({ unsafe }) => unsafe)) return { problems };
  if (settings.sampleApi && catalog.site.sampleApi !== inUse.site.sampleApi)
    return refused(
      "site.yml",
      "It switches the sample API on or off, which a reload cannot do.",
      "Restart the server.",
    );
  return { configuration };
}
