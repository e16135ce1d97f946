import type { ReactNode } from "react";
import { counted } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { InventoryToken } from "@/lib/api/review/inventory-json";
import type { Desk } from "@/lib/api/review/page-data";
import { ACCESS_TITLES } from "./words";

type Scope = NonNullable<InventoryToken["granular_scopes"]>[number];

const SCOPES_SHOWN = 2;
const PERMISSIONS_SHOWN = 5;

interface Props {
  readonly token: InventoryToken;
  readonly desk: Desk;
  /** The permission that was asked about, which comes first. */
  readonly asked?: string;
}

function whereOf({ access, path, group_id }: Scope, { kind, resource_path }: InventoryToken): string {
  if (path) return group_id === null ? path : `Everything in ${path}`;
  if (access !== "all_memberships" || kind === "personal") return say(ACCESS_TITLES[access]);
  return kind === "project" && resource_path ? resource_path : `Everything in ${resource_path ?? say("its group")}`;
}

function ScopeLine({ scope, token, desk, asked, most }: Props & { scope: Scope; most: number }): ReactNode {
  const rank = (name: string): number => (name === asked ? 0 : desk.permissions[name]?.destructive ? 1 : 2);
  const names = scope.permissions.toSorted((a, b) => rank(a) - rank(b));
  return (
    <div>
      <p>{whereOf(scope, token)}</p>
      <p className="text-muted text-xs">
        {names.slice(0, most).map((name, i) => (
          <span key={name}>
            {i > 0 && ", "}
            <span title={name} className={["font-semibold text-ink", "text-danger", ""][rank(name)]}>
              {desk.permissions[name]?.title ?? name}
            </span>
          </span>
        ))}
        {names.length > most && ` and ${names.length - most} more`}
      </p>
    </div>
  );
}

/** What a token holds, with the scopes that answer the reviewer's question first. */
export function Access(props: Props): ReactNode {
  const { token } = props;
  if (!token.granular_scopes) {
    const home =
      token.kind === "personal"
        ? "Wherever the owner has access"
        : `Everything in ${token.resource_path ?? say("its group")}`;
    return (
      <>
        <p>{home}</p>
        <p className="text-warning text-xs">Legacy: {token.scopes.join(", ")}</p>
      </>
    );
  }
  const scopes = token.granular_scopes;
  const matching = scopes.filter(({ matches }) => matches);
  const shown = (matching.length > 0 ? matching : scopes).slice(0, SCOPES_SHOWN);
  const isCut = shown.length < scopes.length || shown.some(({ permissions }) => permissions.length > PERMISSIONS_SHOWN);
  const lines = (some: readonly Scope[], most: number): ReactNode =>
    some.map((scope) => (
      <ScopeLine key={`${scope.access} ${scope.path} ${scope.permissions}`} {...props} scope={scope} most={most} />
    ));
  return (
    <div className="space-y-1">
      {lines(shown, PERMISSIONS_SHOWN)}
      {isCut && (
        <details>
          <summary className="min-h-6 cursor-pointer py-1 text-accent text-xs">
            In full ({counted(scopes.length, "scope")})
          </summary>
          <div className="space-y-1 border-l-2 pl-2">{lines(scopes, Infinity)}</div>
        </details>
      )}
    </div>
  );
}
