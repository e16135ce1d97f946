import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

// The headless shell first, as it costs the least.
const NAMES = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** CHROMIUM_PATH, else a browser that is installed, else the one that npm brought (Linux only). */
export async function findBrowser() {
  if (process.env.CHROMIUM_PATH) return process.env.CHROMIUM_PATH;
  const folders = (process.env.PATH ?? "").split(delimiter);
  const installed = [...NAMES.flatMap((name) => folders.map((folder) => join(folder, name))), ON_MACOS].find(
    existsSync,
  );
  return installed ?? (await import("@sparticuz/chromium")).default.executablePath();
}
