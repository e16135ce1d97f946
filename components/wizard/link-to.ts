import { type Draft, isSomewhere } from "./draft";
import { limitsOf } from "./limits";

/** The prefill link that leads back to this draft. */
export function linkTo(draft: Draft): string {
  const scopes = draft.parts.filter(isSomewhere).map(({ access, places, permissions }) => {
    const targets = access === "selected_memberships" ? places.map(({ fullPath }) => fullPath) : [`@${access}`];
    return ["scope", `${targets}:${permissions}`];
  });
  const pairs = [
    ["name", draft.name.trim()],
    ["description", draft.description.trim()],
    [typeof draft.expiry === "number" ? "expires_in" : "expires_at", String(draft.expiry)],
    ["for", draft.bot?.holder?.fullPath ?? ""],
    ["access_level", String(draft.bot?.accessLevel ?? "")],
    ...(draft.legacy ? [["scopes", draft.legacyScopes.join()]] : scopes),
    ["allowed_ips", limitsOf(draft).allowedIps.join()],
    ["rate_limit_per_minute", draft.rateLimit.trim()],
  ];
  // These four characters are legal in a query, and a link that can be read can be checked.
  return `/tokens/new?${new URLSearchParams(pairs.filter(([, value]) => value !== "")).toString().replace(/%(2F|2C|3A|40)/g, decodeURIComponent)}`;
}
