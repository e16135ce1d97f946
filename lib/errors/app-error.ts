export type ErrorCode =
  | "bad_parameter"
  | "bad_request"
  | "unauthorized"
  | "forbidden"
  | "not_found"
  | "conflict"
  | "too_large"
  | "unprocessable"
  | "rate_limited"
  | "unavailable"
  | "bad_setup";

export interface AppErrorOptions extends ErrorOptions {
  /** The input that is at fault, so that a form can point to it. */
  readonly field?: string;
  /** A stable word for programs, sent as `reason`. */
  readonly reason?: string;
  /** What to do about it, where the message is fixed by GitLab's wording. */
  readonly hint?: string;
  readonly retryAfterSeconds?: number;
}

/** A refusal whose message is written for the person who caused it. Anything else thrown is a fault. */
export class AppError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly details: AppErrorOptions = {},
  ) {
    super(message, details);
  }
}

export const notFound = (): AppError => new AppError("not_found", "404 Not Found");

export const unavailable = (what: string, cause?: unknown): AppError =>
  new AppError("unavailable", `${what} Try again shortly.`, { cause, retryAfterSeconds: 5 });

/** The row that a lookup found, or a 404. */
export function found<T>(row: T | null | undefined): T {
  if (row === null || row === undefined) throw notFound();
  return row;
}
