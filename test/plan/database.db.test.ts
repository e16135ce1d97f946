import { expect, onTestFinished, test } from "vitest";
import { RUN_JOB, writeConfig } from "@/lib/catalog/test-config";
import { TOKENS_A_PAGE } from "@/lib/catalog-changes/plan/stored-tokens";
import { withConnection } from "@/lib/db/open";
import { createSchemaAt, storedVersion } from "@/lib/db/versions";
import { readSettings } from "@/lib/server/settings";
import { emptyStorage } from "@/test/support/storage";
import { plan, SHOP } from "./shop";

const COUNT = 2 * TOKENS_A_PAGE + 7;

// Two owners in turn, so that pages by owner do not follow the ids. Only the first has a role, and only in acme.
const ROWS = [
  "insert into users (id, username, name, email) values (1, 'dev', 'Dev', 'a@example.com'), (2, 'eve', 'Eve', 'b@example.com')",
  `insert into places (id, type, parent_id, ancestor_ids, full_path, name) values (1, 'group', null, '{}', 'acme', 'acme'),
    (2, 'group', 1, '{1}', 'acme/deep', 'deep'), (3, 'project', 2, '{1,2}', 'acme/deep/api', 'api'), (4, 'group', null, '{}', 'empty', 'empty')`,
  "insert into memberships (user_id, place_id, access_level) values (1, 1, 30), (2, 4, 30)",
  `insert into tokens (id, user_id, name, digest, last_four, expires_on)
    select n, 1 + n % 2, 'line' || chr(8232) || chr(27) || n, n, 'abcd', '2099-01-01' from generate_series(1, ${2 * COUNT}) n`,
  "insert into token_scopes (token_id, access, permissions) select id, 'all_memberships', '{run_job}' from tokens",
];

test("a database of the first release is read page by page, and is not migrated", async () => {
  const storage = await emptyStorage();
  onTestFinished(storage.remove);
  const configDir = writeConfig({ ...SHOP, [RUN_JOB]: null });
  const settings = { ...readSettings(storage.env), configDir, sampleApi: false };
  await withConnection(settings, { create: true }, async (db) => {
    for (const statement of ["drop schema public cascade", "create schema public"]) await db.query(statement);
    await createSchemaAt(db, 1);
    for (const statement of ROWS) await db.query(statement);
  });

  const from = writeConfig(SHOP);
  const { live_tokens, tokens, notes } = await plan(settings, { from, json: true });
  expect(live_tokens).toEqual({ checked: 2 * COUNT, gaining: 0, losing: COUNT, used_what_is_lost: null });
  expect(tokens.map(({ id }) => id)).toEqual(Array.from({ length: COUNT }, (_, i) => 2 * i + 2));
  expect(notes).toContainEqual(expect.stringContaining("no usage log"));
  expect(await withConnection(settings, { create: false }, storedVersion)).toBe(1);

  const { text } = await plan(settings, { from });
  expect(text).toContain(`${COUNT - 20} more tokens`);
  expect(text).not.toContain("\u001b");
});
