import { and, asc, eq, getTableColumns, isNull, not, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { type User, users } from "@/lib/db/schema/directory";
import { containing } from "@/lib/db/search";
import { found } from "@/lib/errors/app-error";
import { PASSWORD_PROVIDER } from "./passwords";

/** A user, with their ways of signing in. */
export interface Account extends User {
  readonly hasPassword: boolean;
  readonly ssoBound: boolean;
}

const hasIdentity = (condition: SQL): SQL<boolean> =>
  sql<boolean>`exists (select 1 from accounts a where a.user_id = users.id and ${condition})`;

const accountColumns = {
  ...getTableColumns(users),
  hasPassword: hasIdentity(sql`a.provider_id = ${PASSWORD_PROVIDER}`),
  ssoBound: hasIdentity(sql`a.provider_id <> ${PASSWORD_PROVIDER}`),
};

export const PEOPLE_FILTERS = ["active", "blocked", "admins"] as const;
const FILTERS = { active: not(users.blocked), blocked: eq(users.blocked, true), admins: eq(users.admin, true) };

export function listPeople(
  db: Database,
  request: PageRequest & { readonly search?: string; readonly only?: (typeof PEOPLE_FILTERS)[number] },
): Promise<Page<Account>> {
  const where = and(
    isNull(users.botPlaceId),
    request.only && FILTERS[request.only],
    containing(request.search, users.username, users.name, users.email, users.externalId),
  );
  const query = db
    .select(accountColumns)
    .from(users)
    .where(where)
    .orderBy(asc(sql`lower(${users.username})`));
  return paginate(request, query, db.$count(users, where));
}

export async function accountOf(db: Database, userId: number): Promise<Account> {
  return found((await db.select(accountColumns).from(users).where(eq(users.id, userId)))[0]);
}
