import { apiKey, defaultKeyHasher } from "@better-auth/api-key";
import { betterAuth } from "better-auth";
import { getMigrations } from "better-auth/db/migration";
import pg from "pg";
import type { Bench } from "./benchmark";
import { factsOf, ON_PROJECT, ON_SUBGROUP, type Size, secretOf } from "./seed";

/** better-auth in the same database, holding the same secrets with the same grants. Says whether a key may read jobs. */
export async function betterAuthPeer(
  bench: Bench,
  url: string,
  size: Size,
): Promise<(secret: string, project: number) => Promise<boolean>> {
  const pool = new pg.Pool({ connectionString: url, max: 10 });
  bench.defer(() => pool.end());
  const options = {
    database: pool,
    baseURL: "http://127.0.0.1",
    secret: secretOf(0),
    telemetry: { enabled: false },
    logger: { disabled: true },
    plugins: [apiKey({ rateLimit: { enabled: false } })],
  };
  await (await getMigrations(options)).runMigrations();
  const keys = await Promise.all(
    Array.from({ length: size.tokens }, async (_, i) => {
      const { user, project, subgroup } = factsOf(size, i + 1);
      const permissions = JSON.stringify({ [`project ${project}`]: ON_PROJECT, [`group ${subgroup}`]: ON_SUBGROUP });
      return { id: i + 1, owner: user, key: await defaultKeyHasher(secretOf(i + 1)), permissions };
    }),
  );
  await pool.query(
    `insert into apikey (id, "configId", "referenceId", key, permissions, enabled, "rateLimitEnabled", "requestCount",
       "expiresAt", "createdAt", "updatedAt")
     select id, 'default', owner, key, permissions, true, false, 0, now() + interval '30 days', now(), now()
     from json_to_recordset($1) given(id text, owner text, key text, permissions text)`,
    [JSON.stringify(keys)],
  );
  await pool.query("analyze apikey");
  const { api } = betterAuth(options);
  return async (key, project) =>
    (await api.verifyApiKey({ body: { key, permissions: { [`project ${project}`]: ["read_job"] } } })).valid;
}
