import { and, gt, isNull, lte, sql } from "drizzle-orm";
import { tokens } from "@/lib/db/schema/tokens";
import { addDays, DAY_MS, dayOf, startOf } from "@/lib/tokens/days";
import { type Token, tokenColumns } from "@/lib/tokens/token";
import { keepersOf } from "./keepers";
import { type PostOffice, post } from "./post";

/** From each of these many days before an expiry until the next, one warning is due. */
const WARNINGS = [
  [30, 7],
  [7, 1],
  [1, 0],
] as const;
const BATCH = 500;

function dueTokens(
  { db }: PostOffice,
  today: string,
  [from, until]: (typeof WARNINGS)[number],
  afterId: number,
): Promise<Token[]> {
  return db
    .select(tokenColumns)
    .from(tokens)
    .where(
      and(
        gt(tokens.id, afterId),
        isNull(tokens.revokedAt),
        gt(tokens.expiresOn, addDays(today, until)),
        lte(tokens.expiresOn, addDays(today, from)),
        // Whoever has just made a 7-day token needs no warning that it has 7 days left.
        sql`(tokens.created_at at time zone 'UTC')::date < tokens.expires_on - ${from}::integer`,
        sql`not exists (select from notices where occasion = 'expiry ' || tokens.id || ' ' || ${from}::integer)`,
      ),
    )
    .orderBy(tokens.id)
    .limit(BATCH);
}

/** After a long stop only the latest warning is posted, not all that were missed. */
export async function postExpiries(office: PostOffice, now: Date): Promise<void> {
  const today = dayOf(now);
  for (const warning of WARNINGS) {
    for (
      let due = await dueTokens(office, today, warning, 0);
      due.length > 0;
      due = await dueTokens(office, today, warning, due.at(-1)?.id ?? 0)
    ) {
      for (const token of due) {
        const days = (startOf(token.expiresOn).getTime() - startOf(today).getTime()) / DAY_MS;
        const message = {
          occasion: `expiry ${token.id} ${warning[0]}`,
          kind: "expiring",
          title: `“${token.name}” expires within ${days === 1 ? "a day" : `${days} days`}`,
          body: `It stops working on ${token.expiresOn} at 00:00 UTC. If it is still needed, rotate it; an overlap keeps the old secret working while you switch.`,
          path: `/tokens/${token.id}`,
        } as const;
        await post(office, await keepersOf(office, token), message, now);
      }
    }
  }
}
