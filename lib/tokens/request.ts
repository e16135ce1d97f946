import { z } from "zod";
import { blankAsAbsent, day, list, wholeNumber } from "@/lib/errors/fields";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { MAX_SCOPES, MAX_TEXT_LENGTH } from "./limits";

// Strict throughout: a misspelled restriction must be an error, never a wider token.

const scopeRequest = z.strictObject({
  access: z.enum(ACCESS_VALUES),
  permissions: list(z.string().max(MAX_TEXT_LENGTH), { min: 1 }),
  project_ids: blankAsAbsent(list(wholeNumber)),
  group_ids: blankAsAbsent(list(wholeNumber)),
  project_id: blankAsAbsent(wholeNumber),
  group_id: blankAsAbsent(wholeNumber),
});

export const tokenRequest = z.strictObject({
  name: z.string().trim().min(1).max(MAX_TEXT_LENGTH),
  description: blankAsAbsent(z.string().trim().max(MAX_TEXT_LENGTH)),
  expires_at: blankAsAbsent(day).describe("The token dies at 00:00 UTC on this day. Default: the latest allowed."),
  scopes: blankAsAbsent(list(z.string().max(MAX_TEXT_LENGTH), { min: 1 })).describe("Legacy scopes."),
  granular_scopes: blankAsAbsent(z.array(scopeRequest).min(1).max(MAX_SCOPES)),
});

export type ScopeRequest = z.output<typeof scopeRequest>;
export type TokenRequest = z.output<typeof tokenRequest>;
