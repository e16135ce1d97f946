import type { Catalog } from "@/lib/catalog/types";
import { type Database, onlyRow } from "@/lib/db/database";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import { AppError, found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import type { Caller, Person } from "@/lib/policy/types";
import { excessOver } from "@/lib/policy/within";
import { addDays, dayOf } from "./days";
import type { TokenRequest } from "./request";
import { resolveGrant } from "./resolve-grant";
import { digestOf, generateSecret } from "./secret";
import { findToken, type Token } from "./token";

export interface TokenServices {
  readonly db: Database;
  readonly catalog: Catalog;
  readonly settings: { readonly tokenPrefix: string; readonly maxLifetimeDays: number };
}

export interface Creation {
  readonly owner: Person;
  readonly request: TokenRequest;
  /** Whoever asks. When that is a token, the new one must fit inside it. */
  readonly creator: Caller | "command_line";
  readonly actor: Actor;
}

function escalation(message: string, field: string): AppError {
  return new AppError("forbidden", message, { field, reason: "escalation" });
}

function expiryDay(requested: string | undefined, today: string, maxLifetimeDays: number, parentDay?: string): string {
  const field = "expires_at";
  const latest = addDays(today, maxLifetimeDays);
  if (requested === undefined) return parentDay && parentDay < latest ? parentDay : latest;
  if (requested <= today) {
    throw new AppError(
      "unprocessable",
      `expires_at must be after ${today}, because a token dies at 00:00 UTC on its date`,
      { field },
    );
  }
  if (requested > latest) {
    throw new AppError(
      "unprocessable",
      `expires_at must be ${latest} or earlier (the limit is ${maxLifetimeDays} days)`,
      { field },
    );
  }
  if (parentDay && requested > parentDay) {
    throw escalation(`A token cannot create one that outlives it: expires_at must be ${parentDay} or earlier.`, field);
  }
  return requested;
}

/** The only place where tokens are made. The secret in the result exists nowhere else. */
export async function createToken(
  { db, catalog, settings }: TokenServices,
  creation: Creation,
): Promise<{ token: Token; secret: string }> {
  const { owner, request, creator, actor } = creation;
  if (owner.blocked) throw new AppError("unprocessable", "The token's owner is blocked.");
  const parent = creator !== "command_line" && creator.kind === "token" ? creator : undefined;

  const grant = await resolveGrant(db, catalog, owner, request);
  if (
    parent &&
    excessOver(catalog, { ownerId: parent.user.id, grant: parent.token.grant }, { ownerId: owner.id, grant }).length > 0
  ) {
    const kind = parent.token.grant.kind === "granular" ? "granular token" : "token";
    throw escalation(
      `A ${kind} can only create tokens with equal or lesser permissions.`,
      grant.kind === "granular" ? "granular_scopes" : "scopes",
    );
  }
  const expiresOn = expiryDay(
    request.expires_at,
    dayOf(actor.now),
    settings.maxLifetimeDays,
    parent && dayOf(parent.token.expiresAt),
  );

  const secret = generateSecret(settings.tokenPrefix);
  const details = {
    userId: owner.id,
    name: request.name,
    description: request.description || null,
    expiresOn,
    legacyScopes: grant.kind === "legacy" ? [...grant.scopes] : null,
  };
  const scopes =
    grant.kind === "granular"
      ? grant.scopes.map(({ access, placeId, permissions }) => ({ access, placeId, permissions: [...permissions] }))
      : [];

  return db.transaction(async (tx) => {
    const row = { ...details, digest: digestOf(secret), lastFour: secret.slice(-4), createdAt: actor.now };
    const { id } = onlyRow(await tx.insert(tokens).values(row).returning({ id: tokens.id }));
    if (scopes.length > 0) await tx.insert(tokenScopes).values(scopes.map((scope) => ({ ...scope, tokenId: id })));
    await recordAudit(tx, actor, [
      { action: "token.created", targetType: "token", targetId: id, after: { ...details, scopes } },
    ]);
    return { token: found(await findToken(tx, id)), secret };
  });
}
