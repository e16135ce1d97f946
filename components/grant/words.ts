import { capitalized, counted, inSentence, listed, listedBriefly, plural } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { HeldPermission, PartView, TokenView } from "@/lib/api/pages/token-view";

const ACCESS_TITLES = {
  selected_memberships: "Selected groups and projects",
  personal_projects: "Your personal projects",
  all_memberships: "All your groups and projects",
  user: "Your account",
  instance: "The instance",
};

export const accessTitle = (access: PartView["access"], ofBot = false): string =>
  ofBot && access === "user" ? "The bot's own account" : say(ACCESS_TITLES[access]);

type Where = Pick<PartView, "access" | "places"> & Partial<Pick<PartView, "hiddenPlaces" | "ofBot">>;

/** `acme/api, acme/web and 3 more` */
export function whereInSentence({ access, places, hiddenPlaces = 0, ofBot }: Where, most = 2): string {
  const names = places.map(({ type, fullPath }) => (type === "group" ? `everything in ${fullPath}` : fullPath));
  if (hiddenPlaces > 0) names.push(`${counted(hiddenPlaces, "place")} you can no longer see`);
  return names.length > 0 ? listedBriefly(names, most) : inSentence(accessTitle(access, ofBot));
}

/** The same, standing alone. A path keeps its letter case. */
export function whereText(where: Where, most?: number): string {
  const text = whereInSentence(where, most);
  return where.places[0]?.type === "project" ? text : capitalized(text);
}

/** One phrase a resource: `read and run jobs`. */
export function abilities(permissions: readonly Pick<HeldPermission, "title">[]): string[] {
  const actionsByResource = new Map<string, string[]>();
  for (const { title } of permissions) {
    const [, resource, action] = title.match(/^(.+): (.+)$/) ?? [];
    if (resource && action)
      actionsByResource.set(resource, [...(actionsByResource.get(resource) ?? []), inSentence(action)]);
  }
  return [...actionsByResource].map(([resource, actions]) => `${listed(actions)} ${plural(inSentence(resource))}`);
}

/** Where a legacy token works. */
export const legacyReach = (holder?: PlaceView | null): string =>
  holder ? whereText({ access: "selected_memberships", places: [holder] }) : "Everywhere you have access";

export const addressesText = (ranges: readonly string[]): string => ranges.join(", ") || "Any";

export const rateText = (perMinute: number | null): string =>
  perMinute === null ? "No limit" : `${counted(perMinute, "call")} a minute`;

/** A token's reach in a few words. */
export function reachOf({ parts, legacyScopes, bot }: TokenView): { where: string; what: string } {
  if (legacyScopes)
    return { where: legacyReach(bot?.holder), what: `Legacy: ${legacyScopes.map(({ name }) => name).join(", ")}` };
  const places = parts.flatMap((part) => part.places);
  const hiddenPlaces = parts.reduce((sum, part) => sum + part.hiddenPlaces, 0);
  const wide = parts.filter(({ access }) => access !== "selected_memberships").map((part) => whereText(part));
  const selected =
    places.length + hiddenPlaces > 0 ? [whereText({ access: "selected_memberships", places, hiddenPlaces }, 1)] : [];
  const titles = [...new Set(parts.flatMap((part) => part.permissions.map(({ title }) => title)))];
  return { where: [...wide, ...selected].join(" · "), what: listedBriefly(titles, 2) };
}
