import { createHash, randomBytes } from "node:crypto";
import { and, eq, gt } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { setupCodes } from "@/lib/db/schema/sign-in";
import { AppError } from "@/lib/errors/app-error";
import type { Actor } from "@/lib/governance/audit";
import { parseDirectory } from "./directory-file";
import { importDirectory } from "./import";
import { lockDirectory } from "./lock";
import { createUser } from "./manage-users";
import { hasAdmin } from "./users";

const CODE_LIFETIME_MS = 24 * 60 * 60 * 1000;

const digestOf = (code: string): string => createHash("sha256").update(code).digest("hex");

/** A code for the set-up link, or null once there is an admin. */
export async function issueSetupCode(db: Database, now: Date): Promise<string | null> {
  if (await hasAdmin(db)) return null;
  const code = randomBytes(24).toString("hex");
  await db.insert(setupCodes).values({ digest: digestOf(code), expiresAt: new Date(now.getTime() + CODE_LIFETIME_MS) });
  return code;
}

export type SetupState = "done" | "ready" | "bad_code";

export async function setupState(db: Database, code: string, now: Date): Promise<SetupState> {
  if (await hasAdmin(db)) return "done";
  const live = await db.$count(setupCodes, and(eq(setupCodes.digest, digestOf(code)), gt(setupCodes.expiresAt, now)));
  return Number(live) > 0 ? "ready" : "bad_code";
}

export interface SetupRequest {
  readonly code: string;
  readonly admin: { username: string; name?: string; email: string; password: string };
  /** Runs in the same transaction, once the admin exists. */
  readonly populate?: (tx: Database, admin: User) => Promise<void>;
}

/** Makes the first admin, and spends every set-up code. */
export function completeSetup(db: Database, catalog: Catalog, request: SetupRequest, actor: Actor): Promise<User> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const state = await setupState(tx, request.code, actor.now);
    if (state === "done") throw new AppError("forbidden", "Set-up is already done. Sign in instead.");
    if (state === "bad_code")
      throw new AppError(
        "forbidden",
        "This set-up link is wrong or has expired. Restart the server to print a new one.",
      );

    const { password, ...profile } = request.admin;
    const admin = await createUser(tx, { ...profile, admin: true }, actor);
    await importDirectory(tx, catalog, parseDirectory({ users: [{ username: admin.username, password }] }), actor);
    await request.populate?.(tx, admin);
    await tx.delete(setupCodes);
    return admin;
  });
}
