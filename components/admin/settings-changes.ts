import { listed } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { SettingsJson } from "@/lib/api/rest/instance-settings";

/** Only what differs, so that saving cannot undo another admin's change to something else. */
export function changedSettings(saved: SettingsJson, wanted: SettingsJson): Partial<SettingsJson> {
  const differing = <T extends object>(before: T, after: T): [string, unknown][] =>
    Object.entries(after).filter(([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key as keyof T]));
  const changes = Object.fromEntries(differing(saved, wanted));
  return "features" in changes
    ? {
        ...changes,
        features: Object.fromEntries(differing(saved.features, wanted.features).map(([key, on]) => [key, on === true])),
      }
    : changes;
}

/** What stops working if these settings are saved. */
export function whatStops(saved: SettingsJson, wanted: SettingsJson, features: CatalogView["features"]): string[] {
  const { fine_grained_tokens: was, fine_grained_users: chosenBefore } = saved;
  const { fine_grained_tokens: is, fine_grained_users: chosen } = wanted;
  const dropped = chosenBefore.filter((name) => !chosen.includes(name));
  return [
    is === "off" && was !== "off" && "Every fine-grained token.",
    is === "chosen" &&
      was === "on" &&
      `The fine-grained tokens of all bots and all users${chosen.length > 0 ? ` but ${listed(chosen)}` : ""}.`,
    is === "chosen" && was === "chosen" && dropped.length > 0 && `The fine-grained tokens of ${listed(dropped)}.`,
    wanted.admin_mode && !saved.admin_mode && "An admin's powers, for every token without the admin_mode scope.",
    wanted.external_authorization &&
      !saved.external_authorization &&
      say("The registries, for personal and project tokens."),
    ...features.map(
      ({ key, name }) => saved.features[key] === true && !wanted.features[key] && `${name}, for every token.`,
    ),
  ].filter((line) => line !== false);
}
