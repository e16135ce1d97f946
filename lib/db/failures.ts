import { DrizzleQueryError } from "drizzle-orm";

// SQLSTATE classes for a lost connection, exhausted resources and a shutdown; a vanished database; socket errors.
const OUTAGE_CODE =
  /^(08...|53...|57...|58...|3D000|E(CONN[A-Z]+|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|NOTFOUND|AI_AGAIN))$/;
// The drivers give these no code.
const OUTAGE_MESSAGE =
  /connection terminated|timeout exceeded|query read timeout|not queryable|after calling end|pglite is clos/i;

/** The driver's own error. Drizzle's wrapper quotes the query's parameters, so it must not be logged. */
export const withoutQuery = (error: unknown): unknown => (error instanceof DrizzleQueryError ? error.cause : error);

function sqlState(error: unknown): string {
  const cause = withoutQuery(error);
  return cause instanceof Error && "code" in cause ? String(cause.code) : "";
}

export function isOutage(error: unknown): boolean {
  const cause = withoutQuery(error);
  if (!(cause instanceof Error)) return false;
  // Whatever their code, these two mean that there is no connection.
  if ("severity" in cause && cause.severity === "FATAL") return true;
  if ("syscall" in cause && cause.syscall === "connect") return true;
  return OUTAGE_CODE.test(sqlState(cause)) || OUTAGE_MESSAGE.test(cause.message);
}

export const isUniqueViolation = (error: unknown): boolean => sqlState(error) === "23505";
