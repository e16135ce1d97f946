import { drizzle } from "drizzle-orm/node-postgres";
import type { Pool } from "pg";
import { AppError } from "@/lib/errors/app-error";
import type { Database } from "./database";

/**
 * Stands in for drizzle's own, which never returns a connection whose `begin` failed,
 * and returns one whose `rollback` timed out with its transaction still open.
 */
export function pooledTransaction(pool: Pool): Database["transaction"] {
  return async (work, config) => {
    const client = await pool.connect();
    const db: Database = drizzle({ client, casing: "snake_case" });
    let suspect = false;
    try {
      return await db.transaction(work, config);
    } catch (error) {
      // A refusal gets this far only after a clean rollback.
      suspect = !(error instanceof AppError);
      throw error;
    } finally {
      client.release(suspect);
    }
  };
}
