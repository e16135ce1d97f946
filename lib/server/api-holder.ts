import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Api } from "@/lib/api/app";
import type { Trace } from "@/lib/api/trace";

// Next evaluates a module once per bundle, so the one API of this process is kept on globalThis.
const holder = globalThis as { scopewrightApi?: Promise<Api>; scopewrightPageTraces?: Map<string, Trace> };

/** The server writes this header on each request for a page, as the key to its trace. */
export const PAGE_KEY_HEADER = "x-page-key";

/** Those of the pages being rendered, so that their calls to the API are logged as theirs. */
export const pageTraces = (): Map<string, Trace> => (holder.scopewrightPageTraces ??= new Map());

export function holdApi(api: Api): void {
  holder.scopewrightApi = Promise.resolve(api);
}

/** Under `next dev` no server of ours runs, so the API is started here, outside Next's bundles. */
async function startForDevelopment(): Promise<Api> {
  const bundle = pathToFileURL(join(process.cwd(), "dist", "development.js")).href;
  const loaded: { startApi(): Promise<Api> } = await import(
    /* turbopackIgnore: true */ /* webpackIgnore: true */ bundle
  );
  return loaded.startApi();
}

export function heldApi(): Promise<Api> {
  holder.scopewrightApi ??= startForDevelopment();
  return holder.scopewrightApi;
}
