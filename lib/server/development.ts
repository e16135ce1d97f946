import type { Api } from "@/lib/api/app";
import { announce } from "./announce";
import { startNotifier } from "./notifier";
import { openRuntime } from "./runtime";
import { readSettings } from "./settings";

export async function startApi(): Promise<Api> {
  const settings = readSettings(process.env);
  const { api, services, current, node } = await openRuntime(settings);
  node.reloadOnChange();
  const localUrl = `http://localhost:${settings.port}`;
  await announce(services, localUrl);
  startNotifier(current, settings, localUrl);
  return api;
}
