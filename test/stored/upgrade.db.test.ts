import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { restoreBackup } from "@/lib/backup/restore-backup";
import { writeBackup } from "@/lib/backup/write-backup";
import { openDatabase, withConnection } from "@/lib/db/open";
import { latestVersion, storedVersion } from "@/lib/db/versions";
import { readSettings } from "@/lib/server/settings";
import { startApp } from "@/test/support/app";
import { emptyStorage } from "@/test/support/storage";
import { backupOf, contentsOf, expectSameAnswers, expectWhole, recordOf } from "./fixtures";

const VERSIONS = Array.from({ length: latestVersion() }, (_, i) => i + 1);

test.for(VERSIONS)("what schema version %i stored opens whole, and decides as it did", async (version) => {
  const { env, folder, remove } = await emptyStorage();
  onTestFinished(remove);
  const settings = readSettings(env);
  const connected = (work) => withConnection(settings, { create: true }, work);
  await connected(async (connection) => {
    await restoreBackup(connection, backupOf(version));
    expect(await storedVersion(connection)).toBe(version);
  });

  await (await openDatabase(settings)).close();
  const upgraded = join(folder, "upgraded.gz");
  const { schemaVersion } = await connected((connection) => writeBackup(connection, upgraded, new Date()));
  expect(schemaVersion).toBe(latestVersion());
  expectWhole(contentsOf(backupOf(version)), contentsOf(upgraded));

  const app = await startApp({ env });
  try {
    await expectSameAnswers(app, version);
    const { root, password } = recordOf(version);
    const headers = await app.signIn("dev", password);
    const { body: listed } = await app.call("GET /api/v1/admin/tokens", { token: root });
    expect(listed.map(({ name }) => name)).toEqual(expect.arrayContaining(["approved", "bot", "shut out"]));
    for (const { id } of contentsOf(upgraded).tables.tokens.rows.filter(({ name }) => name !== "bootstrap"))
      expect((await app.call(`GET /api/v1/pages/tokens/${id}`, { headers })).status).toBe(200);
    expect((await app.issue("dev", [{ at: "acme", permissions: ["read_job"] }])).id).toBeGreaterThan(
      contentsOf(upgraded).tables.tokens.rows.length,
    );
    await app.db.execute("insert into drizzle.__drizzle_migrations (hash, created_at) values ('next', 4102444800000)");
  } finally {
    await app.close();
  }
  if (version === latestVersion())
    await expect(openDatabase(settings)).rejects.toThrow(`schema version ${version + 1}, from a newer Scopewright`);
});
