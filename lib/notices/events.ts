import { and, eq, gt, inArray, lt, max } from "drizzle-orm";
import { z } from "zod";
import { sayIn } from "@/lib/catalog/words";
import { auditEvents } from "@/lib/db/schema/audit";
import { instanceValues } from "@/lib/db/schema/sign-in";
import { treeNameFor } from "@/lib/directory/seen-groups";
import { findUserById } from "@/lib/directory/users";
import { reviewersOf } from "@/lib/tokens/reviewers";
import { findToken } from "@/lib/tokens/token";
import { NOTICED_ACTIONS, wordsFor } from "./event-words";
import { keepersOf } from "./keepers";
import { type PostOffice, post } from "./post";

// Notices are drawn from the audit log. An event is saved with its change, so no crash can lose its notice.

const CURSOR = "noticed_until_event";
/** Events do not commit in the order of their ids. One this old has no earlier one still to come. */
const SETTLED_MS = 5 * 60 * 1000;
const BATCH = 500;

const text = z.string().nullish();
const detailsSchema = z.object({ groupId: z.number().nullish(), cause: text, reason: text, comment: text }).catch({});

async function postEvent(office: PostOffice, event: typeof auditEvents.$inferSelect, now: Date): Promise<void> {
  const { db, catalog } = office;
  const { words } = catalog.site;
  const token = await findToken(db, event.targetId);
  if (!token) return;
  const { groupId = null, cause, reason, comment } = detailsSchema.parse(event.after);
  const [owner, actor] = [await findUserById(db, token.userId), await findUserById(db, event.actorUserId)];
  const wordsAbout = (where: string) =>
    wordsFor({
      action: event.action,
      tokenName: token.name,
      ownerName: token.bot ? sayIn(words, `a ${token.bot.placeType}'s bot`) : `@${owner?.username}`,
      by: actor ? `@${actor.username}` : "an operator",
      where,
      cause,
      said: reason ?? comment,
    });
  const message = wordsAbout("");
  if (!message) return;

  const asksReview = message.kind === "approval_requested";
  const concerned = asksReview ? await reviewersOf(db, catalog, groupId) : await keepersOf(office, token);
  const page = `/tokens/${token.id}${message.kind === "shrink_proposed" ? "/shrink" : ""}`;
  // Nobody is told what they did themselves. But a reused or leaked secret only acts in its owner's name.
  const told = cause ? concerned : concerned.filter((id) => id !== event.actorUserId);
  const path = asksReview ? `/admin/approvals?tree=${groupId ?? "instance"}` : page;
  for (const userId of told) {
    const where = await treeNameFor(db, catalog, userId, groupId);
    await post(office, [userId], { ...message, ...wordsAbout(where), occasion: `event ${event.id}`, path }, now);
  }
}

/** `posted` holds the events past the cursor that this node has dealt with, only to save it the work. */
export async function postEvents(office: PostOffice, posted: Set<number>, now: Date): Promise<void> {
  const { db } = office;
  const [stored] = await db.select().from(instanceValues).where(eq(instanceValues.key, CURSOR));
  const start = Number(stored?.value ?? 0);
  const eventsAfter = (id: number) =>
    db
      .select()
      .from(auditEvents)
      .where(and(gt(auditEvents.id, id), inArray(auditEvents.action, NOTICED_ACTIONS)))
      .orderBy(auditEvents.id)
      .limit(BATCH);

  for (let events = await eventsAfter(start); events.length > 0; events = await eventsAfter(events.at(-1)?.id ?? 0)) {
    for (const event of events.filter(({ id }) => !posted.has(id))) {
      await postEvent(office, event, now);
      posted.add(event.id);
    }
  }

  const [settled] = await db
    .select({ id: max(auditEvents.id) })
    .from(auditEvents)
    .where(and(gt(auditEvents.id, start), lt(auditEvents.createdAt, new Date(now.getTime() - SETTLED_MS))));
  if (!settled?.id) return;
  const value = String(settled.id);
  await db
    .insert(instanceValues)
    .values({ key: CURSOR, value })
    .onConflictDoUpdate({ target: instanceValues.key, set: { value } });
  for (const id of posted) if (id <= settled.id) posted.delete(id);
}
