import { and, desc, eq, gte, lt, or, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { auditEvents } from "@/lib/db/schema/audit";
import { blankAsAbsent, instant, wholeNumber } from "@/lib/errors/fields";

const text = blankAsAbsent(z.string().trim().max(255));

export const auditFilter = z.object({
  search: text.describe("Words, each of which is in the action, a name, the address, or before or after."),
  action: text.describe("`token.revoked`, or `token` for every action on tokens."),
  actor: text.describe("The username of whoever acted, or was acted as."),
  token_id: blankAsAbsent(wholeNumber).describe("What was done to or with this token, across its rotations."),
  address: text,
  target_type: blankAsAbsent(z.enum(auditEvents.targetType.enumValues)),
  target_id: blankAsAbsent(wholeNumber),
  created_after: blankAsAbsent(instant),
  created_before: blankAsAbsent(instant),
});
export type AuditFilter = z.output<typeof auditFilter>;

/** Names are today's, and null for what is gone. */
export interface NamedEvent {
  readonly event: typeof auditEvents.$inferSelect;
  readonly actor: string | null;
  readonly actedAs: string | null;
  readonly actorToken: string | null;
  readonly target: string | null;
}

const usernameOf = (column: string): SQL<string | null> =>
  sql`(select u.username from users u where u.id = audit_events.${sql.raw(column)})`;
const tokenNameOf = (column: string): SQL<string | null> =>
  sql`(select t.name from tokens t where t.id = audit_events.${sql.raw(column)})`;

const NAMES = {
  actor: usernameOf("actor_user_id"),
  actedAs: usernameOf("acted_as_user_id"),
  actorToken: tokenNameOf("actor_token_id"),
  target: sql<string | null>`case
    when audit_events.target_type = 'token' then ${tokenNameOf("target_id")}
    when audit_events.target_type = 'user' then ${usernameOf("target_id")}
    when audit_events.target_type in ('group', 'project')
      then (select p.full_path from places p where p.id = audit_events.target_id) end`,
};

function conditionOf(filter: AuditFilter): SQL | undefined {
  const when = <T>(value: T | undefined, condition: (value: T) => SQL | undefined): SQL | undefined =>
    value === undefined ? undefined : condition(value);
  const { action, address, before, after, actorUserId, actedAsUserId, actorTokenId, targetType, targetId, createdAt } =
    auditEvents;
  const searched = sql.join([action, address, before, after, ...Object.values(NAMES)], sql`, `);
  return and(
    when(filter.search, (words) =>
      and(...words.split(/\s+/).map((word) => sql`strpos(lower(concat_ws(' ', ${searched})), lower(${word})) > 0`)),
    ),
    when(filter.action, (name) => or(eq(action, name), sql`starts_with(${action}, ${`${name}.`})`)),
    when(filter.actor, (name) => {
      const id = sql`(select u.id from users u where lower(u.username) = ${name.replace(/^@/, "").toLowerCase()})`;
      return or(eq(actorUserId, id), eq(actedAsUserId, id));
    }),
    when(filter.token_id, (id) => {
      const lineage = sql`(select t.id from tokens t join tokens named using (lineage_id) where named.id = ${toId(id) ?? 0})`;
      return sql`(${actorTokenId} in ${lineage} or (${targetType} = 'token' and ${targetId} in ${lineage}))`;
    }),
    when(filter.address, (value) => eq(address, value)),
    when(filter.target_type, (type) => eq(targetType, type)),
    when(filter.target_id, (id) => sql`${targetId} = ${id}::bigint`),
    when(filter.created_after, (time) => gte(createdAt, time)),
    when(filter.created_before, (time) => lt(createdAt, time)),
  );
}

const newestFirst = (db: Database, where: SQL | undefined) =>
  db
    .select({ event: auditEvents, ...NAMES })
    .from(auditEvents)
    .where(where)
    .orderBy(desc(auditEvents.id));

export function searchAudit(db: Database, filter: AuditFilter, page: PageRequest): Promise<Page<NamedEvent>> {
  const where = conditionOf(filter);
  return paginate(page, newestFirst(db, where), db.$count(auditEvents, where));
}

/** By id and not by offset, so that events which arrive meanwhile repeat no row. */
export async function* auditBatches(db: Database, filter: AuditFilter, size = 1000): AsyncGenerator<NamedEvent[]> {
  for (let before: number | undefined = Number.MAX_SAFE_INTEGER; before !== undefined; ) {
    const batch: NamedEvent[] = await newestFirst(db, and(conditionOf(filter), lt(auditEvents.id, before))).limit(size);
    yield batch;
    before = batch[size - 1]?.event.id;
  }
}
