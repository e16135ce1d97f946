import { eq } from "drizzle-orm";
import { inBatches } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import type { UserEntry } from "./directory-file";
import { changesTo, type ImportRun } from "./import-run";
import { endSessions, setPassword } from "./passwords";
import { NO_EMAIL } from "./users";

const placeholderEmail = (username: string): string => Buffer.from(username.toLowerCase()).toString("hex") + NO_EMAIL;

function usableEntries(run: ImportRun, entries: readonly UserEntry[]): UserEntry[] {
  const emailOwners = new Map([...run.users].map(([key, user]) => [user.email, key]));
  const seen = new Set<string>();
  return entries.filter((entry, index) => {
    const key = entry.username.toLowerCase();
    const emailOwner = entry.email && emailOwners.get(entry.email);
    const problem =
      (seen.has(key) && "is listed twice") ||
      (run.users.get(key)?.botPlaceId && "is the bot of a group or project token") ||
      (run.places.has(key) && "has the name of a top-level group") ||
      (emailOwner && emailOwner !== key && `has the email address of ${emailOwner}`);
    seen.add(key);
    if (problem) run.problems.push(`users[${index}] (${entry.username}) ${problem}`);
    else if (entry.email) emailOwners.set(entry.email, key);
    return !problem;
  });
}

async function update(run: ImportRun, stored: User, { name, email, admin, blocked }: UserEntry): Promise<void> {
  const changes = changesTo(stored, { name, email, admin, blocked });
  if (!changes) return;
  await run.tx.update(users).set(changes.after).where(eq(users.id, stored.id));
  if (changes.after.blocked) await endSessions(run.tx, stored.id);
  run.users.set(stored.username.toLowerCase(), { ...stored, ...changes.after });
  run.events.push({ action: "user.updated", targetType: "user", targetId: stored.id, ...changes });
}

async function create(run: ImportRun, entries: readonly UserEntry[]): Promise<void> {
  const rows = entries.map(({ username, name = username, email = placeholderEmail(username), admin, blocked }) => ({
    username,
    name,
    email,
    admin,
    blocked,
  }));
  for (const user of await run.tx.insert(users).values(rows).returning()) {
    const { username, name, email, admin, blocked } = user;
    run.users.set(username.toLowerCase(), user);
    run.events.push({
      action: "user.created",
      targetType: "user",
      targetId: user.id,
      after: { username, name, email, admin, blocked },
    });
  }
}

export async function importUsers(run: ImportRun, listed: readonly UserEntry[]): Promise<void> {
  const entries = usableEntries(run, listed);
  const added: UserEntry[] = [];
  for (const entry of entries) {
    const stored = run.users.get(entry.username.toLowerCase());
    if (stored) await update(run, stored, entry);
    else added.push(entry);
  }
  for (const batch of inBatches(added)) await create(run, batch);

  for (const { username, password } of entries) {
    const user = run.users.get(username.toLowerCase());
    if (user && password && (await setPassword(run.tx, user.id, password))) {
      run.events.push({ action: "user.password_set", targetType: "user", targetId: user.id });
    }
  }
}
