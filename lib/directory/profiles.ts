import { and, asc, eq, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type User, users } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";

/** What any user may know of another. Select these, so that an email address cannot travel with an author. */
export const profileColumns = { id: users.id, username: users.username, name: users.name, blocked: users.blocked };
export type Profile = Pick<User, keyof typeof profileColumns>;

const hasUsername = (username: string): SQL => eq(sql`lower(${users.username})`, username.toLowerCase());

export interface UserFilter extends PageRequest {
  readonly username?: string;
  readonly search?: string;
}

export function listUsers(db: Database, filter: UserFilter): Promise<Page<User>> {
  const where = and(
    filter.username ? hasUsername(filter.username) : undefined,
    containing(filter.search, users.username, users.name),
  );
  return paginate(filter, db.select().from(users).where(where).orderBy(asc(users.id)), db.$count(users, where));
}

/** Not by email address, which would tell a caller whose address it is. */
export async function findUserByUsername(db: Database, username: string): Promise<User | null> {
  return (await db.select().from(users).where(hasUsername(username)))[0] ?? null;
}
