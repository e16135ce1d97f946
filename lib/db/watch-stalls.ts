import pg from "pg";

/**
 * A server that stalls closes no connection, so each query on it would wait out its whole time-out. When a connection
 * has been busy for a while, this tries a new one. If that gets no answer either, the server is silent and not just
 * slow, and every connection is cut: their queries fail at once, and none is left to fail later. Returns the way to stop.
 */
export function watchStalls(pool: pg.Pool, url: string, timeoutMs: number): () => void {
  const clients = new Set<pg.PoolClient>();
  /** By connection, the round in which it was taken. */
  const busy = new Map<pg.PoolClient, number>();
  let round = 0;
  let probing = false;
  pool.on("connect", (client) => clients.add(client));
  pool.on("acquire", (client) => busy.set(client, round));
  pool.on("release", (_error, client) => busy.delete(client));
  pool.on("remove", (client) => clients.delete(client));

  async function isSilent(): Promise<boolean> {
    const probe = new pg.Client({ connectionString: url, connectionTimeoutMillis: timeoutMs });
    probe.on("error", () => {});
    try {
      await probe.connect();
      void probe.end();
      return false;
    } catch (error) {
      // A refusal, such as for too many connections, is an answer.
      return error instanceof Error && error.message === "timeout expired";
    }
  }

  const timer = setInterval(async () => {
    round += 1;
    const waiting = [...busy].filter(([, since]) => round - since >= 2);
    if (probing || waiting.length === 0) return;
    probing = true;
    const suspects = [...clients];
    if ((await isSilent()) && waiting.some(([client, since]) => busy.get(client) === since))
      for (const client of suspects) client.connection.stream.destroy();
    probing = false;
  }, timeoutMs / 5).unref();
  return () => clearInterval(timer);
}
