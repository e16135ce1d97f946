import { AppError } from "./app-error";

/** `problem` reads on from the field's name. */
export const badField = (field: string, problem: string): AppError =>
  new AppError("bad_parameter", `${field} ${problem}`, { field });

export const taken = (field: string): AppError =>
  new AppError("conflict", `${field} has already been taken`, { field });

/** For a rule that depends on the values in a request, which no permission can express. */
export const roleTooLow = (why: string, field?: string): AppError =>
  new AppError("forbidden", `403 Forbidden - ${why}`, { reason: "role_too_low", field });

/** The caller may do this, but not to a record in this state. */
export const wrongState = (why: string): AppError =>
  new AppError("forbidden", `403 Forbidden - ${why}`, { reason: "wrong_state" });
