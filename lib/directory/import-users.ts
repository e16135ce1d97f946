import { inBatches } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import type { UserEntry } from "./directory-file";
import { externalIdCheck } from "./import-external-ids";
import type { ImportRun } from "./import-run";
import { setPassword } from "./passwords";
import { insertUsers, saveUser } from "./save-users";

function usableEntries(run: ImportRun, entries: readonly UserEntry[]): UserEntry[] {
  const emailOwners = new Map([...run.users].map(([key, user]) => [user.email, key]));
  const seen = new Set<string>();
  const idProblem = externalIdCheck([...run.users].map(([key, user]) => [key, user.externalId]));
  return entries.filter((entry, index) => {
    const key = entry.username.toLowerCase();
    const emailOwner = entry.email && emailOwners.get(entry.email);
    const problem =
      (seen.has(key) && "is listed twice") ||
      (run.users.get(key)?.botPlaceId && "is the bot of a group or project token") ||
      (run.places.has(key) && "has the name of a top-level group") ||
      (emailOwner && emailOwner !== key && `has the email address of ${emailOwner}`) ||
      idProblem(key, entry.external_id);
    seen.add(key);
    if (problem) run.problems.push(`users[${index}] (${entry.username}) ${problem}`);
    else if (entry.email) emailOwners.set(entry.email, key);
    return !problem;
  });
}

async function update(run: ImportRun, stored: User, entry: UserEntry): Promise<void> {
  const { user, events } = await saveUser(run.tx, stored, { ...entry, externalId: entry.external_id });
  run.users.set(user.username.toLowerCase(), user);
  run.events.push(...events);
}

async function create(run: ImportRun, entries: readonly UserEntry[]): Promise<void> {
  const { created, events } = await insertUsers(
    run.tx,
    entries.map((entry) => ({ ...entry, externalId: entry.external_id })),
  );
  for (const user of created) run.users.set(user.username.toLowerCase(), user);
  run.events.push(...events);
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
