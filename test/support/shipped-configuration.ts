import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { readSafeConfiguration } from "@/lib/server/configuration";

// By the reader, so that a file which loads lib/ afresh reads the folder again.
globalThis.shippedConfigurations ??= new WeakMap();
const known = globalThis.shippedConfigurations;

/** The shipped folder is read once for each process. What comes of it is never changed. */
export function configurationFor(settings) {
  if (settings.configDir !== SHIPPED_CONFIG_DIR || !settings.sampleApi) return readSafeConfiguration(settings);
  if (!known.has(readSafeConfiguration)) known.set(readSafeConfiguration, readSafeConfiguration(settings));
  return known.get(readSafeConfiguration);
}
