import type { CatalogView, PermissionView } from "@/lib/api/pages/catalog-view";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { LegacyScopeView, TokenView } from "@/lib/api/pages/token-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import type { BoundaryType, TokenType } from "@/lib/catalog/types";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import type { Access } from "@/lib/policy/types";
import { addDays, dayOf } from "@/lib/tokens/days";

/** Some places and the permissions that the token holds in all of them. */
export interface Part {
  readonly key: number;
  readonly access: Access;
  readonly places: readonly PlaceView[];
  readonly permissions: readonly string[];
  /** The selection that a wider access replaced, which comes back with `selected_memberships`. */
  readonly placesSetAside?: readonly PlaceView[];
  /** Its title, when pasted calls name its place by a placeholder. */
  readonly standsFor?: string;
}

/** A token as far as the wizard has got. */
export interface Draft {
  readonly name: string;
  readonly description: string;
  /** A number of days, or a date. */
  readonly expiry: number | string;
  /** Set for a group or project token. */
  readonly bot: { readonly holder: PlaceView | null; readonly accessLevel: number } | null;
  /** Which of the next two counts. The other is kept, so that switching back loses nothing. */
  readonly legacy: boolean;
  readonly legacyScopes: readonly string[];
  readonly parts: readonly Part[];
  /** As typed. */
  readonly allowedIps: string;
  readonly rateLimit: string;
  readonly approvalReason?: string;
  /** Of the token that is being edited, when the edit began. */
  readonly version?: number;
}

/** What does not change while the wizard is open. */
export interface Setting {
  readonly catalog: CatalogView;
  readonly facts: WizardFacts;
  readonly permissions: ReadonlyMap<string, PermissionView>;
  /** The token as it is, when the wizard edits one. */
  readonly editing?: TokenView;
}

export function settingOf(catalog: CatalogView, facts: WizardFacts, editing?: TokenView): Setting {
  const all = catalog.categories.flatMap(({ resources }) => resources.flatMap(({ permissions }) => permissions));
  return { catalog, facts, editing, permissions: new Map(all.map((permission) => [permission.name, permission])) };
}

export const tokenTypeOf = ({ bot }: Draft): TokenType => (bot ? (bot.holder?.type ?? "project") : "personal");

/** Those on offer, and those that an edited token holds already. */
export function legacyChoices(draft: Draft, { facts, editing }: Setting): LegacyScopeView[] {
  const all = [...(editing?.legacyScopes ?? []), ...facts.legacyScopes[tokenTypeOf(draft)]];
  return [...new Map(all.map((scope) => [scope.name, scope])).values()].sort((a, b) =>
    a.name.localeCompare(b.name, "en"),
  );
}

export const newPart = (parts: readonly Part[], access: Access): Part => ({
  key: Math.max(0, ...parts.map(({ key }) => key)) + 1,
  access,
  places: [],
  permissions: [],
});

export const emptyDraft = ({ maxLifetimeDays, fineGrained }: WizardFacts): Draft => ({
  name: "",
  description: "",
  expiry: Math.min(30, maxLifetimeDays),
  bot: null,
  legacy: !fineGrained.personal,
  legacyScopes: [],
  parts: [newPart([], "selected_memberships")],
  allowedIps: "",
  rateLimit: "",
});

export const withPart = (draft: Draft, part: Part): Draft => ({
  ...draft,
  parts: draft.parts.map((other) => (other.key === part.key ? part : other)),
});

export const withChoice = (draft: Draft, partKey: number, names: readonly string[], chosen: boolean): Draft => ({
  ...draft,
  parts: draft.parts.map((part) => {
    if (part.key !== partKey) return part;
    const others = part.permissions.filter((name) => !names.includes(name));
    return { ...part, permissions: chosen ? [...others, ...names] : others };
  }),
});

export function withAccess(part: Part, access: Access): Part {
  const selection = part.placesSetAside ?? part.places;
  return access === "selected_memberships"
    ? { ...part, access, places: selection, placesSetAside: undefined }
    : { ...part, access, places: [], placesSetAside: selection };
}

export const dayAfter = (facts: WizardFacts, days: number): string => addDays(dayOf(new Date(facts.now)), days);

export const expiryDay = ({ expiry }: Draft, facts: WizardFacts): string =>
  typeof expiry === "number" ? dayAfter(facts, expiry) : expiry;

export const isOfPlaces = ({ access }: Part): boolean => access !== "user" && access !== "instance";

/** False for a selection with nothing selected. */
export const isSomewhere = ({ access, places }: Part): boolean =>
  access !== "selected_memberships" || places.length > 0;

/** An empty selection may yet hold a group, so it rules nothing out. */
export function boundaryTypesOf({ access, places }: Pick<Part, "access" | "places">): readonly BoundaryType[] {
  const onlyProjects = places.length > 0 && places.every(({ type }) => type === "project");
  return boundaryTypesWithin(access, onlyProjects ? "project" : "group");
}

export const appliesTo = (permission: PermissionView, types: readonly BoundaryType[]): boolean =>
  types.some((type) => permission.boundaries.includes(type));

/** The draft without the choices that cannot apply, and the titles of those. */
export function withoutMisfits(draft: Draft, setting: Setting): { draft: Draft; dropped: string[] } {
  const { permissions } = setting;
  const dropped = new Set<string>();
  const parts = draft.parts.map((part) => {
    const types = boundaryTypesOf(part);
    const kept = part.permissions.filter((name) => {
      const permission = permissions.get(name);
      if (permission && appliesTo(permission, types)) return true;
      dropped.add(permission?.title ?? name);
      return false;
    });
    return kept.length === part.permissions.length ? part : { ...part, permissions: kept };
  });
  const choices = legacyChoices(draft, setting).map(({ name }) => name);
  for (const name of draft.legacyScopes) if (!choices.includes(name)) dropped.add(name);
  return {
    draft: { ...draft, parts, legacyScopes: draft.legacyScopes.filter((name) => choices.includes(name)) },
    dropped: [...dropped],
  };
}
