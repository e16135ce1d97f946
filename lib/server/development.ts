import type { Api } from "@/lib/api/app";
import { announce } from "./announce";
import { openRuntime } from "./runtime";
import { readSettings } from "./settings";

export async function startApi(): Promise<Api> {
  const settings = readSettings(process.env);
  const { api, services } = await openRuntime(settings);
  await announce(services, `http://localhost:${settings.port}`);
  return api;
}
