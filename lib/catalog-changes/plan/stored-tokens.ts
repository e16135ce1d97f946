import type { SQL } from "drizzle-orm";
import { PgDialect } from "drizzle-orm/pg-core";
import type { Queries } from "@/lib/db/connection";
import { rulesColumn } from "@/lib/governance/rules";
import { DEFAULT_SWITCHES } from "@/lib/policy/switches";
import type { Person, Rule, Switches } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import { factsOf, type Token, tokenColumns } from "@/lib/tokens/token";
import type { Holder } from "./token-answers";

// Plain SQL that names only the first release's columns: a plan runs before an upgrade, and must not migrate.

export interface StoredToken extends Holder {
  readonly row: Token;
  readonly owner: Person & { readonly username: string };
}

export const TOKENS_A_PAGE = 500;

const textOf = (column: SQL): string => new PgDialect({ casing: "snake_case" }).sqlToQuery(column).sql;
const camelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

const SELECT = `select tokens.*, tokens.expires_on::text as expiry_day,
    ${(["scopes", "bot", "approvals", "exclusions"] as const).map((key) => `${textOf(tokenColumns[key])} as ${key}`).join(", ")},
    (select json_build_object('id', o.id, 'username', o.username, 'admin', o.admin, 'blocked', o.blocked,
      'botPlaceId', o.bot_place_id, 'botPlaceType', o.bot_place_type) from users o where o.id = tokens.user_id) as owner
  from tokens`;

export async function readInstance(db: Queries): Promise<{ rules: Rule[]; switches: Switches }> {
  const { rows } = await db.query<{ rules: Rule[]; switches: string | null }>(
    `select ${textOf(rulesColumn)} as rules, (select value from instance_values where key = 'switches') as switches`,
  );
  return { rules: rows[0]?.rules ?? [], switches: { ...DEFAULT_SWITCHES, ...JSON.parse(rows[0]?.switches ?? "{}") } };
}

async function select(
  db: Queries,
  rules: readonly Rule[],
  rest: string,
  params: unknown[],
): Promise<Omit<StoredToken, "token">[]> {
  const { rows } = await db.query<Record<string, unknown> & Pick<StoredToken, "owner">>(`${SELECT} ${rest}`, params);
  const names = Object.keys(rows[0] ?? {}).map((name) => [name, camelCase(name)] as const);
  return rows.map((stored) => {
    const row: Record<string, unknown> = { rules };
    for (const [column, key] of names) row[key] = stored[column];
    row.expiresOn = stored.expiry_day;
    return { row: row as unknown as Token, owner: stored.owner };
  });
}

/** Every token that is neither revoked nor expired, and every rotated-out secret that still works, by owner. */
export async function* liveTokenPages(db: Queries, rules: readonly Rule[], now: Date): AsyncGenerator<StoredToken[]> {
  for (let last = { userId: 0, id: 0 }; ; ) {
    const page = await select(
      db,
      rules,
      `where (user_id, id) > ($1, $2) and ((revoked_at is null and expires_on > $3::date) or overlap_ends_at > $4::timestamptz)
       order by user_id, id limit ${TOKENS_A_PAGE}`,
      [last.userId, last.id, dayOf(now), now.toISOString()],
    );
    const retiring = page.filter(({ row }) => row.revokedAt).map(({ row }) => row.lineageId);
    const newest =
      retiring.length > 0
        ? await select(db, rules, "where lineage_id = any($1) and successor_id is null", [retiring])
        : [];
    const successorOf = ({ lineageId }: Token): Token | undefined =>
      newest.find(({ row }) => row.lineageId === lineageId)?.row;
    yield page
      .map((each) => ({ ...each, token: factsOf(each.row, now, successorOf(each.row)) }))
      .filter(({ token }) => !token.revoked);
    const end = page.at(-1);
    if (!end || page.length < TOKENS_A_PAGE) return;
    last = end.row;
  }
}
