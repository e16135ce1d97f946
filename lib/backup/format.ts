import { z } from "zod";

// A backup is gzipped JSON lines: a header; for each table a heading and then its rows; and a last line with the count.

export const FORMAT = "scopewright-backup";

export const headerLine = z.object({
  format: z.literal(FORMAT),
  schema_version: z.int().min(1),
  created_at: z.string(),
});

export const tableLine = z.strictObject({
  table: z.string(),
  columns: z.array(z.string()),
  /** The last number given out, by column, so that no id is used twice. */
  sequences: z.record(z.string(), z.string().regex(/^\d+$/)),
});

/** Each value in PostgreSQL's own text form, which loses no precision on either engine. */
export const rowLine = z.array(z.string().nullable());

export const lastLine = z.strictObject({ rows: z.int() });

export interface Summary {
  readonly schemaVersion: number;
  readonly createdAt: string;
  readonly rows: number;
}
