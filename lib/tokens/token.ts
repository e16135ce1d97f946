import { eq, getTableColumns, sql } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type TokenRow, tokens } from "@/lib/db/schema/tokens";
import { isExpired } from "@/lib/policy/decide";
import type { PlaceType, Scope, TokenFacts } from "@/lib/policy/types";
import { startOf } from "./days";

export interface StoredScope extends Scope {
  readonly placeType: PlaceType | null;
}

export interface Token extends TokenRow {
  /** Empty on a legacy token. In the order they were given. */
  readonly scopes: readonly StoredScope[];
}

/** A token and its scopes in one statement, so that both are read from one moment. */
export const tokenColumns = {
  ...getTableColumns(tokens),
  scopes: sql<StoredScope[]>`coalesce((
    select json_agg(json_build_object(
      'access', s.access, 'placeId', s.place_id, 'placeType', p.type, 'permissions', s.permissions) order by s.id)
    from token_scopes s left join places p on p.id = s.place_id
    where s.token_id = tokens.id), '[]')`,
};

export async function findToken(db: Database, id: unknown): Promise<Token | null> {
  const tokenId = toId(id);
  if (tokenId === null) return null;
  const [token] = await db.select(tokenColumns).from(tokens).where(eq(tokens.id, tokenId));
  return token ?? null;
}

export function factsOf(token: Token): TokenFacts {
  return {
    id: token.id,
    expiresAt: startOf(token.expiresOn),
    revoked: token.revokedAt !== null,
    grant: token.legacyScopes
      ? { kind: "legacy", scopes: token.legacyScopes }
      : { kind: "granular", scopes: token.scopes },
  };
}

export type TokenState = "active" | "revoked" | "expired";

export function stateOf(token: TokenRow, now: Date): TokenState {
  if (token.revokedAt) return "revoked";
  return isExpired(startOf(token.expiresOn), now) ? "expired" : "active";
}
