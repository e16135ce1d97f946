import type { PlannedBot } from "@/lib/api/calls/subject";
import type { SuggestedScope } from "@/lib/api/calls/suggest";
import type { PlaceView } from "@/lib/api/pages/place-view";
import { type Draft, isSomewhere, newPart, type Part, type Setting } from "./draft";

export const plannedBot = ({ bot }: Draft): PlannedBot | undefined =>
  bot?.holder ? { type: bot.holder.type, id: bot.holder.id, access_level: bot.accessLevel } : undefined;

export const hasChoices = ({ legacy, parts }: Draft): boolean =>
  !legacy && parts.some(({ permissions }) => permissions.length > 0);

type Holding = Pick<Part, "access" | "permissions" | "standsFor"> & { readonly place: PlaceView | null };

/** Each place apart, so that what one gains its neighbours in a part do not. */
function holdingsOf({ parts }: Draft, setting: Setting): Holding[] {
  const applies = (name: string, { type }: PlaceView): boolean =>
    type === "group" || setting.permissions.get(name)?.boundaries.includes("project") === true;
  return parts
    .filter(({ permissions }) => permissions.length > 0)
    .flatMap((part): Holding[] =>
      part.places.length > 0
        ? part.places.map((place) => ({
            access: part.access,
            place,
            permissions: part.permissions.filter((name) => applies(name, place)),
          }))
        : [
            {
              access: part.access,
              place: null,
              permissions: part.permissions,
              standsFor: isSomewhere(part) ? undefined : (part.standsFor ?? `Selection ${part.key}`),
            },
          ],
    );
}

interface Options {
  /** Whether the draft's own choices stay. */
  readonly keep: boolean;
  /** The title of a selection that a placeholder leaves to the person. */
  readonly titleOf?: (toPick: NonNullable<SuggestedScope["toPick"]>) => string;
}

/** The draft with these scopes. Places that end up with the same permissions share a part. */
export function withScopes(
  draft: Draft,
  setting: Setting,
  scopes: readonly SuggestedScope[],
  { keep, titleOf }: Options,
): Draft {
  const added = scopes.map(
    ({ access, place, toPick, permissions }): Holding => ({
      access,
      place,
      permissions: permissions.map(({ name }) => name),
      standsFor: toPick ? (titleOf?.(toPick) ?? toPick.name) : undefined,
    }),
  );
  const merged = new Map<string | number, Holding>();
  for (const holding of [...(keep ? holdingsOf(draft, setting) : []), ...added]) {
    const key = holding.place?.id ?? holding.standsFor ?? holding.access;
    const permissions = [...new Set([...(merged.get(key)?.permissions ?? []), ...holding.permissions])].sort();
    if (permissions.length > 0) merged.set(key, { ...holding, permissions });
  }
  const parts = new Map<string | number, Part>();
  for (const [own, { place, ...holding }] of merged) {
    const key = place ? `with ${holding.permissions}` : own;
    const part = parts.get(key) ?? { ...newPart([...parts.values()], holding.access), ...holding };
    parts.set(key, { ...part, places: place ? [...part.places, place] : [] });
  }
  return { ...draft, legacy: false, parts: [...parts.values()] };
}
