import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Api } from "@/lib/api/app";

// Next evaluates a module once per bundle, so the one API of this process is kept on globalThis.
const holder = globalThis as { scopewrightApi?: Promise<Api> };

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
