import type { ReactNode } from "react";
import { abilities, whereInSentence } from "@/components/grant/words";
import { listedBriefly } from "@/components/words/phrases";
import { relativeText } from "@/components/words/time";
import type { TokenView } from "@/lib/api/pages/token-view";

/** A phrase may have an "and" of its own, so commas alone part them. */
const briefly = (phrases: readonly string[]): string =>
  (phrases.length > 4 ? [...phrases.slice(0, 3), "and more"] : phrases).join(", ") || "do anything";

/** What a token does today, and whether anything is using it. */
export function WhatStops({
  token,
  now,
  holder = "this token",
}: {
  token: TokenView;
  now: string;
  holder?: string;
}): ReactNode {
  const lines = token.legacyScopes
    ? [
        `use the legacy scopes ${listedBriefly(
          token.legacyScopes.map(({ name }) => name),
          5,
        )}`,
      ]
    : token.parts.map((part) => `${briefly(abilities(part.permissions))} on ${whereInSentence(part)}`);
  const [address] = token.lastUsedIps;
  return (
    <>
      <p>From its next call, anything that uses {holder} can no longer:</p>
      <ul className="list-disc space-y-1 pl-5">
        {[...new Set(lines)].slice(0, 4).map((line) => (
          <li key={line}>{line}</li>
        ))}
        {lines.length > 4 && <li>do anything else that it does now</li>}
      </ul>
      <p className="text-muted">
        {token.lastUsedAt
          ? `It was last used ${relativeText(new Date(token.lastUsedAt), new Date(now))}${address ? `, from ${address}` : ""}.`
          : "It has never been used."}
      </p>
    </>
  );
}
