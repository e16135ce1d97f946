import type { TokenView } from "@/lib/api/pages/token-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import { USUAL_BOT_LEVEL } from "./bot";
import { emptyDraft, isSomewhere } from "./draft";
import type { Prefill } from "./prefill";

/** Each place keeps its own permissions. */
export function draftFromToken(token: TokenView, facts: WizardFacts): Prefill {
  const empty = emptyDraft(facts);
  const parts = token.parts
    .map(({ access, places, permissions }, i) => ({
      key: i + 1,
      access,
      places,
      permissions: permissions.map(({ name }) => name),
    }))
    .filter(isSomewhere);
  return {
    title: `Filled in from “${token.name}”.`,
    flags: token.parts.some((part) => part.hiddenPlaces > 0)
      ? ["The places that you can no longer see are left out."]
      : [],
    draft: {
      ...empty,
      name: token.name,
      description: token.description ?? "",
      bot: token.bot && { holder: token.bot.holder, accessLevel: token.bot.accessLevel ?? USUAL_BOT_LEVEL },
      legacy: token.legacyScopes !== null,
      legacyScopes: token.legacyScopes?.map(({ name }) => name) ?? [],
      parts: parts.length > 0 ? parts : empty.parts,
      allowedIps: token.allowedIps.join(", "),
      rateLimit: String(token.rateLimitPerMinute ?? ""),
    },
  };
}
