import { addressesText, rateText, whereText } from "@/components/grant/words";
import type { PartView, TokenView } from "@/lib/api/pages/token-view";
import { type Draft, type Setting, withoutMisfits } from "./draft";
import { grantOf, grantRequest, legacyGrantOf } from "./draft-grant";
import { draftFromToken } from "./from-token";
import { limitsOf } from "./limits";

export interface Difference {
  readonly subject: string;
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** The draft with which an edit begins. */
export function draftToEdit(token: TokenView, setting: Setting): Draft {
  return {
    ...withoutMisfits(draftFromToken(token, setting.facts).draft, setting).draft,
    expiry: token.expiresOn,
    version: token.version,
  };
}

/** An untouched grant is not sent, so a rename keeps even what the wizard cannot show, such as a deprecated permission. */
export const isGrantTouched = (token: TokenView, draft: Draft, setting: Setting): boolean =>
  JSON.stringify(grantRequest(draft, setting)) !== JSON.stringify(grantRequest(draftToEdit(token, setting), setting));

/** What is held where, one entry a place. */
function holdings(parts: readonly PartView[], legacyScopes: readonly { name: string }[]): Map<string, string[]> {
  const held = new Map([["Legacy scopes", legacyScopes.map(({ name }) => name)]]);
  for (const part of parts) {
    const each = part.places.map((place) => ({ ...part, places: [place], hiddenPlaces: 0 }));
    const rest = part.places.length === 0 || part.hiddenPlaces > 0 ? [{ ...part, places: [] }] : [];
    for (const where of [...each, ...rest].map((one) => whereText(one))) {
      held.set(where, [...new Set([...(held.get(where) ?? []), ...part.permissions.map(({ title }) => title)])].sort());
    }
  }
  return held;
}

export function differences(token: TokenView, draft: Draft, setting: Setting): Difference[] {
  const { allowedIps, rateLimitPerMinute } = limitsOf(draft);
  const fields: [string, string, string][] = [
    ["Name", token.name, draft.name.trim()],
    ["Description", token.description ?? "", draft.description.trim()],
    ["Addresses", addressesText(token.allowedIps), addressesText(allowedIps)],
    ["Rate", rateText(token.rateLimitPerMinute), rateText(rateLimitPerMinute)],
  ];
  const before = holdings(token.parts, token.legacyScopes ?? []);
  const after = isGrantTouched(token, draft, setting)
    ? holdings(grantOf(draft, setting), legacyGrantOf(draft, setting))
    : before;
  return [
    ...fields.map(([subject, was, is]) => ({ subject, before: was ? [was] : [], after: is ? [is] : [] })),
    ...[...new Set([...before.keys(), ...after.keys()])].map((subject) => ({
      subject,
      before: before.get(subject) ?? [],
      after: after.get(subject) ?? [],
    })),
  ].filter((row) => JSON.stringify(row.before) !== JSON.stringify(row.after));
}
