import type { Logger } from "pino";
import { isOutage, withoutQuery } from "@/lib/db/failures";
import { AppError, type ErrorCode, unavailable } from "@/lib/errors/app-error";
import type { Trace } from "./trace";

const STATUS: Record<ErrorCode, number> = {
  bad_parameter: 400,
  bad_request: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unprocessable: 422,
  rate_limited: 429,
  bad_setup: 500,
  unavailable: 503,
};

function refusal({ code, message, details }: AppError): Response {
  const text =
    code === "bad_parameter"
      ? { error: message }
      : { message: code === "bad_request" ? `400 Bad request - ${message}` : message };
  const headers = details.retryAfterSeconds ? { "Retry-After": String(details.retryAfterSeconds) } : undefined;
  return Response.json(
    { ...text, reason: details.reason ?? code, field: details.field, hint: details.hint },
    { status: STATUS[code], headers },
  );
}

/** A driver's error also carries row values and its connection, so only these parts are logged. */
function loggable(error: unknown): object {
  const cause = withoutQuery(error);
  return cause instanceof Error
    ? { name: cause.name, message: cause.message, stack: cause.stack }
    : { message: String(cause) };
}

export function logFault(error: unknown, log: Logger, operation: string, trace?: Trace): void {
  log.error(
    { requestId: trace?.id, operation, error: loggable(error instanceof AppError ? (error.cause ?? error) : error) },
    "request failed",
  );
}

/** The `reason` of the reply that `errorResponse` makes. */
export function reasonOf(error: unknown): string {
  if (error instanceof AppError) return error.details.reason ?? error.code;
  return isOutage(error) ? "unavailable" : "internal_error";
}

export function errorResponse(error: unknown, log: Logger, operation: string, trace?: Trace): Response {
  if (error instanceof AppError && STATUS[error.code] < 500) return refusal(error);
  logFault(error, log, operation, trace);
  if (error instanceof AppError) return refusal(error);
  if (isOutage(error)) return refusal(unavailable("The database cannot be reached."));
  return Response.json({ message: "500 Internal Server Error", reason: "internal_error" }, { status: 500 });
}
