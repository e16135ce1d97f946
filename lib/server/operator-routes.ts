import { sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import type { Handler } from "./front-door";
import type { Metrics } from "./metrics";
import { reply } from "./reply";

/** Calls that arrive together share one query, so that probes cannot crowd the database. */
export function readiness(db: Database, isStopping: () => boolean): Handler {
  let asking: Promise<boolean> | undefined;
  const databaseAnswers = (): Promise<boolean> =>
    (asking ??= db
      .execute(sql`select 1`)
      .then(
        () => true,
        () => false,
      )
      .finally(() => {
        asking = undefined;
      }));

  return async (_request, response, trace) => {
    trace.operation = "GET /api/ready";
    const answers = !isStopping() && (await databaseAnswers());
    if (answers && !isStopping()) return reply(response, 200, { status: "ready" });
    trace.reason = "unavailable";
    reply(response, 503, { status: isStopping() ? "stopping" : "database_unreachable" });
  };
}

/** It has a secret of its own and asks no database, so that it can be read during an outage. */
export function scrape(metrics: Metrics): Handler {
  return async (request, response, trace) => {
    trace.operation = "GET /api/metrics";
    if (!metrics.mayRead(request.headers.authorization)) {
      trace.reason = "unauthorized";
      const message = "Send the value of SCOPEWRIGHT_METRICS_TOKEN as a bearer token.";
      return reply(response, 401, { message, reason: trace.reason }, { "WWW-Authenticate": "Bearer" });
    }
    const text = await metrics.read();
    response.writeHead(200, { "Content-Type": metrics.contentType, "Cache-Control": "no-store" }).end(text);
  };
}
