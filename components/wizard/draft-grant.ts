import type { PermissionView } from "@/lib/api/pages/catalog-view";
import type { LegacyScopeView, PartView } from "@/lib/api/pages/token-view";
import type { Access } from "@/lib/policy/types";
import { appliesTo, type Draft, isSomewhere, legacyChoices, type Part, type Setting } from "./draft";
import { limitsOf } from "./limits";

export interface GrantedPart extends PartView {
  /** The part of the draft that it comes from. */
  readonly source: Part;
}

/** A permission that is for groups only cannot be held on the projects selected beside them, so those are set apart. */
function grantOfPart(part: Part, ofBot: boolean, setting: Setting): GrantedPart[] {
  const chosen = part.permissions
    .flatMap((name) => setting.permissions.get(name) ?? [])
    .sort((a, b) => a.title.localeCompare(b.title, "en"));
  const granted = (places: Part["places"], permissions: readonly PermissionView[]): GrantedPart => ({
    source: part,
    access: part.access,
    places,
    hiddenPlaces: 0,
    ofBot,
    permissions: permissions.map(({ name, title, destructive }) => ({ name, title, destructive, standing: "current" })),
  });
  const projects = part.places.filter(({ type }) => type === "project");
  const forProjects = chosen.filter((permission) => appliesTo(permission, ["project"]));
  if (projects.length === 0 || forProjects.length === chosen.length) return [granted(part.places, chosen)];
  return [
    granted(
      part.places.filter(({ type }) => type === "group"),
      chosen,
    ),
    granted(projects, forProjects),
  ];
}

/** What the token will hold. The summary, the review and the request all read this, so they cannot differ. */
export const grantOf = (draft: Draft, setting: Setting): GrantedPart[] =>
  (draft.legacy ? [] : draft.parts)
    .flatMap((part) => grantOfPart(part, draft.bot !== null, setting))
    .filter((granted) => isSomewhere({ ...granted.source, places: granted.places }));

export const legacyGrantOf = (draft: Draft, setting: Setting): LegacyScopeView[] =>
  draft.legacy ? legacyChoices(draft, setting).filter(({ name }) => draft.legacyScopes.includes(name)) : [];

interface ScopeRequest {
  readonly access: Access;
  readonly permissions: readonly string[];
  readonly project_ids: readonly number[];
  readonly group_ids: readonly number[];
}

export function scopesRequest(draft: Draft, setting: Setting): ScopeRequest[] {
  return grantOf(draft, setting).map(({ access, places, permissions }) => ({
    access,
    permissions: permissions.map(({ name }) => name),
    project_ids: places.filter(({ type }) => type === "project").map(({ id }) => id),
    group_ids: places.filter(({ type }) => type === "group").map(({ id }) => id),
  }));
}

export const grantRequest = (draft: Draft, setting: Setting): object =>
  draft.legacy ? { scopes: draft.legacyScopes } : { granular_scopes: scopesRequest(draft, setting) };

/** The fields that creating and editing have in common, but for the grant. */
export function detailsRequest(draft: Draft): object {
  const { allowedIps, rateLimitPerMinute } = limitsOf(draft);
  return {
    name: draft.name,
    description: draft.description,
    approval_reason: draft.approvalReason,
    allowed_ips: allowedIps,
    rate_limit_per_minute: rateLimitPerMinute,
  };
}
