import { listedBriefly } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import { ACCESS_VALUES, type Access } from "@/lib/policy/types";
import { USUAL_BOT_LEVEL, withHolder } from "./bot";
import { type Draft, emptyDraft, newPart, type Part } from "./draft";

// A prefill link: /tokens/new?name=CI&expires_in=30&scope=acme/api,acme/web:read_job,run_job&scope=@user:read_user

export interface Prefill {
  readonly title: string;
  readonly draft: Draft;
  /** What could not be carried over. */
  readonly flags: readonly string[];
}

const LINK_PARAMS = [
  "name",
  "description",
  "expires_in",
  "expires_at",
  "scope",
  "scopes",
  "for",
  "access_level",
  "allowed_ips",
  "rate_limit_per_minute",
];

const split = (text: string): string[] => [
  ...new Set(
    text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
  ),
];

function scopesIn(query: URLSearchParams): { targets: string[]; permissions: string[] }[] {
  return query.getAll("scope").map((scope) => {
    const [targets = "", ...permissions] = scope.split(":");
    return { targets: split(targets), permissions: split(permissions.join(":")) };
  });
}

const accessNamed = (target: string): Access | undefined =>
  ACCESS_VALUES.find((access) => access !== "selected_memberships" && target === `@${access}`);

export const pathsInLink = (query: URLSearchParams): string[] => [
  ...new Set([
    ...split(query.get("for") ?? ""),
    ...scopesIn(query).flatMap(({ targets }) => targets.filter((target) => !target.startsWith("@"))),
  ]),
];

/** A wide access occurs once in a draft, so a second mention adds to the first. */
function addPart(parts: readonly Part[], added: Omit<Part, "key">): Part[] {
  const same =
    added.access === "selected_memberships" ? undefined : parts.find(({ access }) => access === added.access);
  if (!same) return [...parts, { ...newPart(parts, added.access), ...added }];
  return parts.map((part) =>
    part === same ? { ...part, permissions: [...new Set([...part.permissions, ...added.permissions])] } : part,
  );
}

/** `places` are those of `pathsInLink` that the person can see. Null when the link fills nothing in. */
export function draftFromLink(
  query: URLSearchParams,
  places: readonly PlaceView[],
  facts: WizardFacts,
): Prefill | null {
  const strangers = [...new Set(query.keys())].filter(
    (name) => !LINK_PARAMS.includes(name) && name !== "step" && name !== "part",
  );
  if (strangers.length === 0 && !LINK_PARAMS.some((name) => query.has(name))) return null;

  const placeAt = new Map(places.map((place) => [place.fullPath.toLowerCase(), place]));
  const unknown: string[] = [];
  let parts: Part[] = [];
  for (const { targets, permissions } of scopesIn(query)) {
    const wide = targets.flatMap((target) => accessNamed(target) ?? []);
    const paths = targets.filter((target) => !accessNamed(target));
    unknown.push(...paths.filter((path) => !placeAt.has(path.toLowerCase())));
    // With no target, as in `scope=:read_job`, the person chooses the places.
    if (paths.length > 0 || wide.length === 0) {
      parts = addPart(parts, {
        access: "selected_memberships",
        places: [...new Set(paths.flatMap((path) => placeAt.get(path.toLowerCase()) ?? []))],
        permissions,
      });
    }
    for (const access of wide) parts = addPart(parts, { access, places: [], permissions });
  }

  const holderPath = query.get("for")?.trim();
  const holder = placeAt.get(holderPath?.toLowerCase() ?? "") ?? null;
  if (holderPath && !holder) unknown.push(holderPath);

  const empty = emptyDraft(facts);
  const days = query.get("expires_in");
  const goodDays = days !== null && /^[1-9]\d{0,3}$/.test(days) && Number(days) <= facts.maxLifetimeDays;
  const flags = [
    unknown.length > 0 && say`No group or project that you can see is at ${listedBriefly(unknown, 5)}.`,
    days !== null &&
      !goodDays &&
      `Its lifetime, “${days}”, is not a number of days from 1 to ${facts.maxLifetimeDays}.`,
    query.has("scope") &&
      query.has("scopes") &&
      "It has both fine-grained and legacy scopes; the legacy ones are not used.",
    strangers.length > 0 && `It has parameters that mean nothing here: ${listedBriefly(strangers, 5)}.`,
  ];
  const draft: Draft = {
    name: query.get("name") ?? "",
    description: query.get("description") ?? "",
    expiry: query.get("expires_at") ?? (goodDays ? Number(days) : empty.expiry),
    bot: query.has("for") ? { holder, accessLevel: Number(query.get("access_level")) || USUAL_BOT_LEVEL } : null,
    legacy: !query.has("scope") && (query.has("scopes") || empty.legacy),
    legacyScopes: split(query.getAll("scopes").join()),
    parts: parts.length > 0 ? parts : empty.parts,
    allowedIps: query.get("allowed_ips") ?? "",
    rateLimit: query.get("rate_limit_per_minute") ?? "",
  };
  const saysSomething = [...query.values()].some((value) => value !== "");
  return {
    title: saysSomething ? "Filled in from a link. Check it before you create anything." : "Started a new token.",
    flags: flags.filter((flag) => flag !== false),
    draft: holder && parts.length === 0 ? withHolder(draft, holder) : draft,
  };
}
