import { eq } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import { type Database, onlyRow } from "@/lib/db/database";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import { found } from "@/lib/errors/app-error";
import type { Grant, Scope } from "@/lib/policy/types";
import { digestOf } from "./secret";
import { findToken, type Token } from "./token";

export interface TokenServices {
  readonly db: Database;
  readonly catalog: Catalog;
  readonly settings: { readonly tokenPrefix: string; readonly maxLifetimeDays: number };
}

/** The secret exists nowhere else. */
export interface Issued {
  readonly token: Token;
  readonly secret: string;
}

/** A grant as the tables and the audit log hold it. */
export function storedForm(grant: Grant): {
  legacyScopes: string[] | null;
  scopes: (Omit<Scope, "permissions"> & { permissions: string[] })[];
} {
  if (grant.kind === "legacy") return { legacyScopes: [...grant.scopes], scopes: [] };
  return {
    legacyScopes: null,
    scopes: grant.scopes.map(({ access, placeId, permissions }) => ({
      access,
      placeId,
      permissions: [...permissions],
    })),
  };
}

export async function saveGrant(tx: Database, tokenId: number, grant: Grant): Promise<void> {
  const { legacyScopes, scopes } = storedForm(grant);
  await tx.update(tokens).set({ legacyScopes }).where(eq(tokens.id, tokenId));
  await tx.delete(tokenScopes).where(eq(tokenScopes.tokenId, tokenId));
  if (scopes.length > 0) await tx.insert(tokenScopes).values(scopes.map((scope) => ({ ...scope, tokenId })));
}

export async function insertToken(
  tx: Database,
  row: Omit<typeof tokens.$inferInsert, "digest" | "lastFour">,
  grant: Grant,
  secret: string,
): Promise<Issued> {
  const { id } = onlyRow(
    await tx
      .insert(tokens)
      .values({ ...row, digest: digestOf(secret), lastFour: secret.slice(-4) })
      .returning({ id: tokens.id }),
  );
  await saveGrant(tx, id, grant);
  return { token: found(await findToken(tx, id)), secret };
}
