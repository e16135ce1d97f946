import type { Catalog } from "@/lib/catalog/types";
import { sayIn } from "@/lib/catalog/words";
import { closedFeature } from "@/lib/policy/switches";
import type { Caller, Denial, TokenCaller } from "@/lib/policy/types";

function switchedOffDetail(catalog: Catalog, caller: TokenCaller, permission: string | undefined): string {
  const feature = permission && closedFeature(catalog, caller, permission);
  if (!feature) return "Fine-grained tokens are switched off for this token's owner.";
  return caller.switches.featuresOff.includes(feature.key)
    ? `An admin has switched this feature off: ${feature.name}.`
    : `External authorization is on, which closes this feature to personal and ${sayIn(catalog.site.words, "project")} tokens: ${feature.name}.`;
}

/** For a live token that may not be used here or now. */
export function conditionResponse(catalog: Catalog, { reason, lacking }: Denial, caller: Caller): Response {
  const forbidden = (more: object): Response =>
    Response.json({ message: "403 Forbidden", reason, ...more }, { status: 403 });
  if (caller.kind !== "token") return forbidden({});
  const { address, retryAfterSeconds } = caller;
  if (reason === "ip_not_allowed")
    return forbidden({
      address,
      detail: `This call came from ${address ?? "an unknown address"}, which is not among the token's allowed addresses.`,
    });
  if (reason === "feature_disabled") return forbidden({ detail: switchedOffDetail(catalog, caller, lacking[0]) });
  return Response.json(
    {
      message: "429 Too Many Requests",
      reason,
      detail: `The token is past its rate limit. Try again in ${retryAfterSeconds} seconds.`,
    },
    { status: 429, headers: { "Retry-After": String(retryAfterSeconds) } },
  );
}
