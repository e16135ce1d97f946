import type { ReactNode } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { LegacyScopeList } from "@/components/grant/legacy-scopes";
import { abilities, whereInSentence } from "@/components/grant/words";
import { Badge } from "@/components/ui/badge";
import { MachineName } from "@/components/ui/copy-button";
import { capitalized, listed } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { RequestView } from "@/lib/api/pages/approvals";
import type { PartView } from "@/lib/api/pages/token-view";

interface Props {
  readonly request: RequestView;
  /** Of the reviewer's group; null for the instance. */
  readonly path: string | null;
}

function whereFor(part: Pick<PartView, "access" | "places">, { request: { owner }, path }: Props): string {
  const who = owner.bot ? "its bot" : `@${owner.username}`;
  return {
    selected_memberships: whereInSentence(part, Infinity),
    all_memberships: say`every group and project ${path ? `in ${path} ` : ""}that ${who} has access to`,
    personal_projects: say`the personal projects of ${who}`,
    user: `the account of ${who}`,
    instance: "the instance",
  }[part.access];
}

/** The part of a grant that touches the reviewer's tree, in plain words and then by name. */
export function AskedGrant(props: Props): ReactNode {
  const { parts, legacyScopes, widening, answer, forbidden } = props.request;
  const isNew = (name: string): boolean => !!widening?.permissions.includes(name) && !answer?.struck.includes(name);
  if (legacyScopes) {
    return (
      <div className="space-y-2">
        <p className="text-muted text-xs">
          Legacy scopes, on {whereFor({ access: "all_memberships", places: [] }, props)}
        </p>
        <LegacyScopeList scopes={legacyScopes} />
      </div>
    );
  }
  return parts.map((part) => (
    <div key={`${part.access} ${part.places[0]?.id} ${part.permissions.map(({ name }) => name)}`} className="space-y-1">
      <p className="text-muted text-xs">On {whereFor(part, props)}</p>
      <p className="font-medium">
        {capitalized(abilities(part.permissions).join("; ")) || "Nothing that the catalog still has"}
      </p>
      <ul>
        {part.permissions.map(({ name, title, destructive }) => (
          <li key={name} className="flex flex-wrap items-center gap-x-2">
            {title} <MachineName name={name} />
            {destructive && <DestructiveBadge />}
            {forbidden.includes(name) && <Badge tone="warning">Forbidden here</Badge>}
            {isNew(name) && <Badge tone="accent">Wider than approved</Badge>}
            {answer?.struck.includes(name) && <Badge tone="warning">Withheld</Badge>}
          </li>
        ))}
      </ul>
    </div>
  ));
}

/** Each permission or legacy scope once, by name. */
export function askedTitles({ parts, legacyScopes }: RequestView): Map<string, string> {
  if (legacyScopes) return new Map(legacyScopes.map(({ name }) => [name, name]));
  return new Map(parts.flatMap(({ permissions }) => permissions.map(({ name, title }) => [name, title] as const)));
}

export function wideningText(request: RequestView): string | null {
  const { widening, answer, state } = request;
  if (!widening || state === "approved" || state === "ended") return null;
  const titles = askedTitles(request);
  const added = widening.permissions.filter((name) => !answer?.struck.includes(name));
  const more = [
    ...added.map((name) => titles.get(name) ?? name),
    ...(widening.allowed_ips ? ["more addresses"] : []),
    ...(widening.lifetime ? ["a longer life"] : []),
  ];
  return more.length > 0 ? `Beyond its earlier approval, it asks for ${listed(more)}.` : null;
}
