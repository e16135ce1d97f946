import { z } from "zod";
import { blankAsAbsent, boolean, day, list, wholeNumber } from "@/lib/errors/fields";
import { normalRange } from "@/lib/policy/addresses";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { MAX_ADDRESS_RANGES, MAX_NOTE_LENGTH, MAX_RATE_PER_MINUTE, MAX_SCOPES, MAX_TEXT_LENGTH } from "./limits";

// Strict throughout: a misspelled restriction must be an error, never a wider token.

const scopeRequest = z.strictObject({
  access: z.enum(ACCESS_VALUES),
  permissions: list(z.string().max(MAX_TEXT_LENGTH), { min: 1 }),
  project_ids: blankAsAbsent(list(wholeNumber)),
  group_ids: blankAsAbsent(list(wholeNumber)),
  project_id: blankAsAbsent(wholeNumber),
  group_id: blankAsAbsent(wholeNumber),
});

const addressRange = z.string().transform((text, context) => {
  const range = normalRange(text);
  if (!range) context.addIssue({ code: "custom", message: "is not an IP address or CIDR range" });
  return range ?? z.NEVER;
});

const name = z.string().trim().min(1).max(MAX_TEXT_LENGTH);
const description = z.string().trim().max(MAX_TEXT_LENGTH);
const approvalReason = z.string().trim().max(MAX_NOTE_LENGTH);
const scopes = list(z.string().max(MAX_TEXT_LENGTH), { min: 1 });
const granularScopes = z.array(scopeRequest).min(1).max(MAX_SCOPES);
const allowedIps = list(addressRange)
  .refine((ranges) => ranges.length <= MAX_ADDRESS_RANGES, `has too many entries (maximum is ${MAX_ADDRESS_RANGES})`)
  .transform((ranges) => [...new Set(ranges)]);
const rateLimit = wholeNumber.refine(
  (rate) => rate >= 1 && rate <= MAX_RATE_PER_MINUTE,
  `must be from 1 to ${MAX_RATE_PER_MINUTE}`,
);

export const tokenRequest = z.strictObject({
  name,
  description: blankAsAbsent(description),
  expires_at: blankAsAbsent(day).describe("The token dies at 00:00 UTC on this day. Default: the latest allowed."),
  scopes: blankAsAbsent(scopes).describe("Legacy scopes."),
  granular_scopes: blankAsAbsent(granularScopes),
  allowed_ips: blankAsAbsent(allowedIps).describe("Addresses and CIDR ranges that may use it. Default: any."),
  rate_limit_per_minute: blankAsAbsent(rateLimit),
  approval_reason: blankAsAbsent(approvalReason).describe("What reviewers are told, where the token needs approval."),
});

/** What is left out stays as it is. Null clears the description or a limit. */
export const tokenChanges = z.strictObject({
  name: name.optional(),
  description: description.nullish(),
  scopes: scopes.optional(),
  granular_scopes: granularScopes.optional(),
  allowed_ips: allowedIps.nullish(),
  rate_limit_per_minute: rateLimit.nullish(),
  approval_reason: approvalReason.nullish().describe("A new one asks again where the token was denied."),
  paused: boolean.optional(),
  version: wholeNumber
    .optional()
    .describe("The version that you read. If the token has changed since, the edit is refused."),
});

export type ScopeRequest = z.output<typeof scopeRequest>;
export type TokenRequest = z.output<typeof tokenRequest>;
export type TokenChanges = z.output<typeof tokenChanges>;
