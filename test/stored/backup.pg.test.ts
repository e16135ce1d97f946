import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { restoreBackup } from "@/lib/backup/restore-backup";
import { openDatabase, withConnection } from "@/lib/db/open";
import { readSettings } from "@/lib/server/settings";
import { scopewright } from "@/test/cli/run";
import { startApp } from "@/test/support/app";
import { copyBlankCluster } from "@/test/support/blank-cluster";
import { runSql } from "@/test/support/postgres";
import { emptyStorage } from "@/test/support/storage";
import { backupOf, contentsOf, expectSameAnswers, expectWhole } from "./fixtures";

test("the commands move an installation from the embedded database to PostgreSQL", async () => {
  const { env, folder, remove } = await emptyStorage();
  onTestFinished(remove);
  const embedded = (...args) => scopewright(args, { cwd: folder });
  const postgres = (...args) => scopewright(args, { cwd: folder, env });

  expect(await embedded("backup", "moved.gz")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("There is no database"),
  });
  expect(readdirSync(folder)).toEqual([]);
  await copyBlankCluster(join(folder, "data"));
  await withConnection({ dataDir: join(folder, "data") }, { create: true }, (to) => restoreBackup(to, backupOf(1)));

  expect((await embedded("backup", "moved.gz")).code).toBe(0);
  expect(statSync(join(folder, "moved.gz")).mode & 0o777).toBe(0o600);
  expectWhole(contentsOf(backupOf(1)), contentsOf(join(folder, "moved.gz")));
  expect(await postgres("restore", "moved.gz")).toMatchObject({ code: 0, stderr: "" });
  expect((await postgres("backup", "moved.gz")).stderr).toContain("exists already");
  expect((await postgres("restore", "moved.gz")).stderr).toContain("restore never overwrites");

  const app = await startApp({ env });
  onTestFinished(() => app.close());
  await expectSameAnswers(app, 1);
  const { rows } = await runSql(env.DATABASE_URL, "select action from audit_events where via = 'cli' order by id desc");
  expect(rows[0].action).toBe("instance.restored");
  await expect(runSql(env.DATABASE_URL, "delete from audit_events")).rejects.toThrow("append-only");
  await expect(runSql(env.DATABASE_URL, "update tokens set user_id = 999")).rejects.toThrow("foreign key");
});

const target = await emptyStorage();
afterAll(target.remove);
const settings = readSettings(target.env);
await (await openDatabase(settings)).close();
await runSql(settings.databaseUrl, "create table neighbour as select 1 as kept");

const WHOLE = readFileSync(backupOf(1), "utf8");
function restore(contents) {
  const file = join(target.folder, "backup");
  writeFileSync(file, contents);
  return withConnection(settings, { create: true }, (connection) => restoreBackup(connection, file));
}
const flipped = (bytes) => bytes.map((byte, i) => (i === bytes.length - 6 ? byte ^ 1 : byte));

test.for([
  ["empty", "", "does not start as one"],
  ["another file", "users: []\n", "line 1 is not JSON"],
  ["cut short", gzipSync(WHOLE).subarray(0, 5000), "unexpected end of file"],
  ["a wrong checksum", flipped(gzipSync(WHOLE)), "incorrect data check"],
  ["no last line", WHOLE.replace(/\{"rows".*\n$/, ""), "some of it is missing"],
  ["a lost row", WHOLE.replace(/(\{"table":"token_rules".*\n).*\n/, "$1"), "some of it is missing"],
  ["a lost table", WHOLE.replace(/\{"table":"verifications".*\n/, ""), "some of it is missing"],
  ["a table that is not ours", WHOLE.replace('"table":"verifications"', '"table":"neighbour"'), "does not fit"],
  ["a column that is not ours", WHOLE.replace('"paused"', '"pause"'), "does not fit"],
  ["two in one", WHOLE + WHOLE, "goes on after its last line"],
  ["a newer schema", WHOLE.replace('"schema_version":1', '"schema_version":999'), "from a newer Scopewright"],
])("a damaged backup is refused, and nothing changes: %s", async ([, contents, message]) => {
  await expect(restore(contents)).rejects.toThrow(message);
  expect((await runSql(settings.databaseUrl, "select from users")).rowCount).toBe(0);
});

test("a backup that was unpacked on Windows loads into an unused database, beside other tables", async () => {
  await restore(`\uFEFF${WHOLE.replaceAll("\n", "\r\n")}`);
  expect((await runSql(settings.databaseUrl, "select from users, neighbour")).rowCount).toBe(4);
});
