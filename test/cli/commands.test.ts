import { cpSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { RUN_JOB, runJob, SHIPPED_CONFIG } from "@/lib/catalog/test-config";
import { lockFolder } from "@/lib/db/folder-lock";
import { freePort } from "@/test/support/free-ports";
import { scratchFolder } from "@/test/support/scratch";
import { scopewright } from "./run";

const CREATE = ["token", "create", "--user", "dev", "--name", "ci", "--scopes", "api"];

test.each(["serve", "directory import", "token create", "catalog validate", "catalog tree"])(
  "%s --help shows its usage, with --data and --config",
  async (command) => {
    const { code, stdout } = await scopewright([...command.split(" "), "--help"]);
    expect(code).toBe(0);
    expect(stdout).toMatch(new RegExp(`^Usage: scopewright ${command}.*--data.*--config`, "s"));
  },
);

test.each([
  ["nonsense", "unknown command"],
  ["token create --user dev", "required option"],
  ["serve --port many", "--port must be a whole number"],
  ["directory import absent.yml", "absent.yml: It does not exist."],
  ["catalog validate --config absent", "absent"],
])("%s fails with a message and no stack", async (line, message) => {
  const { code, stdout, stderr } = await scopewright(line.split(" "), { cwd: scratchFolder() });
  expect([code, stdout]).toEqual([1, ""]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("catalog validate passes the shipped catalog", async () => {
  expect(await scopewright(["catalog", "validate"])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("is valid"),
  });
});

test("an unsafe catalog fails validate, and stops serve before it touches the database", async () => {
  const cwd = scratchFolder();
  cpSync(SHIPPED_CONFIG, join(cwd, "mine"), { recursive: true });
  writeFileSync(
    join(cwd, "mine", RUN_JOB),
    JSON.stringify(runJob({ permissions: ["play_job", "retry_job", "erase_job"] })),
  );
  const refusal = { code: 1, stderr: expect.stringContaining("erase_job") };
  expect(await scopewright(["catalog", "validate", "--config", "mine"], { cwd })).toMatchObject(refusal);
  expect(await scopewright(["--config", "mine", "serve", "--port", "0"], { cwd })).toMatchObject(refusal);
  expect(existsSync(join(cwd, "data"))).toBe(false);
});

test("a command refuses a data folder that is held, and says what to do", async () => {
  const data = scratchFolder();
  onTestFinished(lockFolder(data));
  expect(await scopewright([...CREATE, "--data", data])).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/in use.*Stop it.*DATABASE_URL/),
  });
});

test.each([
  ["unreachable", "hunter2"],
  ["malformed", "hunter2/#"],
])("a DATABASE_URL that is %s is named, without its password", async (_title, password) => {
  const DATABASE_URL = `postgres://dev:${password}@127.0.0.1:${await freePort()}/db`;
  const { code, stderr } = await scopewright(CREATE, { env: { DATABASE_URL } });
  expect([code, stderr]).toEqual([1, expect.stringContaining("DATABASE_URL")]);
  expect(stderr).not.toContain("hunter2");
});
