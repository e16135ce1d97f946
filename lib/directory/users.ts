import { eq, or, sql } from "drizzle-orm";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";

/** Ends the stand-in address of a user who has none, since sign-in needs one. Nothing is delivered to .invalid. */
export const NO_EMAIL = "@no-email.invalid";

export async function findUserById(db: Database, id: unknown): Promise<User | null> {
  const userId = toId(id);
  if (userId === null) return null;
  const [user] = await db.select().from(users).where(eq(users.id, userId));
  return user ?? null;
}

/** By username or email address, in any letter case. A username never holds an `@`, so the two cannot collide. */
export async function findUserByLogin(db: Database, login: string): Promise<User | null> {
  const key = login.trim().toLowerCase();
  const [user] = await db
    .select()
    .from(users)
    .where(or(eq(sql`lower(${users.username})`, key), eq(users.email, key)));
  return user ?? null;
}

export async function hasAdmin(db: Database): Promise<boolean> {
  return Number(await db.$count(users, sql`${users.admin} and not ${users.blocked}`)) > 0;
}
