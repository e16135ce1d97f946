import { spawn } from "node:child_process";
import { once } from "node:events";
import { buildSync } from "esbuild";
import { expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "@/test/support/scratch";
import { lockFolder } from "./folder-lock";

test("a second opener is refused until the first lets go", () => {
  const folder = scratchFolder();
  const release = lockFolder(folder);
  expect(() => lockFolder(folder)).toThrow("in use by another Scopewright process");
  release();
  expect(() => lockFolder(folder)()).not.toThrow();
});

test("another process's lock holds, and ends when that process is killed", async () => {
  const folder = scratchFolder();
  const contents = `import { lockFolder } from "./folder-lock";
    lockFolder(process.argv[1]); console.log("held"); process.stdin.resume();`;
  const [script] = buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    platform: "node",
    external: ["fs-native-extensions"],
  }).outputFiles;
  const holder = spawn(process.execPath, ["-e", script.text, folder]);
  onTestFinished(() => holder.kill("SIGKILL"));
  await once(holder.stdout, "data");
  expect(() => lockFolder(folder)).toThrow("in use");

  holder.kill("SIGKILL");
  await once(holder, "exit");
  expect(() => lockFolder(folder)()).not.toThrow();
});
