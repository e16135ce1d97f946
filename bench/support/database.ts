import { openRuntime, type Runtime } from "@/lib/server/runtime";
import { readSettings } from "@/lib/server/settings";
import { createDatabase, startPostgres } from "@/test/support/postgres";
import type { Bench } from "./benchmark";

let server: Promise<string> | undefined;

/** The URL of an empty database on a throw-away PostgreSQL server, which all of a benchmark's databases share. */
export async function emptyDatabase(bench: Bench): Promise<string> {
  server ??= startPostgres().then(({ url, stop }) => {
    bench.defer(stop);
    return url;
  });
  return createDatabase(await server);
}

/** The product as a server assembles it, in this process. */
export async function startRuntime(bench: Bench, url: string, env: Record<string, string> = {}): Promise<Runtime> {
  const runtime = await openRuntime(readSettings({ DATABASE_URL: url, SCOPEWRIGHT_LOG_LEVEL: "warn", ...env }));
  bench.defer(() => runtime.close());
  return runtime;
}
