import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { RUN_JOB, writeConfig } from "@/lib/catalog/test-config";
import { readWhenSettled } from "./settled-folder";

test("a reading counts only if the folder stood still before it and during it", async () => {
  const root = writeConfig();
  const seen = [];
  const wait = async () => void (seen.push("wait") === 1 && appendFileSync(join(root, RUN_JOB), " "));
  const read = () => {
    if (seen.push("read") === 3) rmSync(join(root, RUN_JOB));
    return seen.length;
  };
  expect(await readWhenSettled(root, read, wait)).toBe(5);
  expect(seen).toEqual(["wait", "wait", "read", "wait", "read"]);
});

test("a folder that keeps changing is never read", async () => {
  const root = writeConfig();
  const wait = async () => appendFileSync(join(root, RUN_JOB), " ");
  expect(await readWhenSettled(root, () => expect.unreachable(), wait)).toBeUndefined();
});
