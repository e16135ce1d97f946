import { normalRange } from "@/lib/policy/addresses";
import type { Limits } from "@/lib/policy/types";
import { MAX_ADDRESS_RANGES, MAX_RATE_PER_MINUTE } from "@/lib/tokens/limits";
import type { Draft } from "./draft";

const entriesOf = ({ allowedIps }: Draft): string[] => allowedIps.split(/[\s,;]+/).filter(Boolean);

export function limitsOf(draft: Draft): Limits {
  return {
    allowedIps: [...new Set(entriesOf(draft).map((entry) => normalRange(entry) ?? entry))],
    rateLimitPerMinute: Number(draft.rateLimit) || null,
  };
}

export function addressesProblem(draft: Draft): string | false {
  const entries = entriesOf(draft);
  const bad = entries.find((entry) => !normalRange(entry));
  if (bad) return `“${bad}” is not an IP address or a CIDR range.`;
  return entries.length > MAX_ADDRESS_RANGES && `List at most ${MAX_ADDRESS_RANGES} addresses and ranges.`;
}

export function rateProblem({ rateLimit }: Draft): string | false {
  const isGood = /^\s*([1-9]\d*)?\s*$/.test(rateLimit) && Number(rateLimit) <= MAX_RATE_PER_MINUTE;
  return !isGood && `Give a whole number from 1 to ${MAX_RATE_PER_MINUTE.toLocaleString("en")}, or leave it empty.`;
}
