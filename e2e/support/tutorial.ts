import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { freePorts } from "../../test/support/free-ports";
import { USER_ENV } from "./package";

const CHECKOUT = join(import.meta.dirname, "../..");
const NEXT_STEP = "--- next step ---";

/** Each `sh` block, with the `text` block that follows it directly. */
function stepsIn(markdown) {
  const blocks = markdown.matchAll(/^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms);
  return [...blocks].map(([, commands, printed]) => ({ commands, printed }));
}

/** `...` stands for any text within a line, and a line of its own for any lines. */
function patternOf(printed) {
  const literal = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const lines = printed.trimEnd().split("\n");
  return new RegExp(
    `^${lines.map((line) => (line === "..." ? "(.*\n)*?" : `${line.split("...").map(literal).join(".*")}\n`)).join("")}$`,
  );
}

/** Runs docs/tutorial.md in one shell, on free ports. `installed` is a folder where its first step has been done. */
export async function followTutorial(installed) {
  const [ours, theirs] = await freePorts(2);
  const markdown = readFileSync(join(CHECKOUT, "docs/tutorial.md"), "utf8");
  const [install, ...steps] = stepsIn(markdown.replace(/\b[34]000\b/g, (port) => (port === "3000" ? ours : theirs)));
  expect(install.commands).toMatch(/^npm install \S+\.tgz express$/m);
  expect(steps.filter(({ printed }) => printed).length).toBeGreaterThan(3);

  const folder = mkdtempSync(join(tmpdir(), "scopewright-tutorial-"));
  symlinkSync(join(installed, "node_modules"), join(folder, "node_modules"));
  symlinkSync(join(installed, "package.json"), join(folder, "package.json"));
  const express = join(installed, "node_modules/express");
  if (!existsSync(express)) symlinkSync(join(CHECKOUT, "node_modules/express"), express);

  // With job control, as in a terminal, `kill %1` reaches the server behind npx. The trap is for a step that fails.
  const start = ["set -emo pipefail", "trap 'for job in $(jobs -p); do kill -- -$job; done 2>/dev/null || true' EXIT"];
  const script = [...start, ...steps.map(({ commands }) => `${commands}echo '${NEXT_STEP}'`)].join("\n");
  const env = { ...USER_ENV, DATABASE_URL: "", npm_config_offline: "true" };
  const shell = spawn("bash", ["-c", script], {
    cwd: folder,
    env,
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 180_000,
  });
  const heard = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) shell[stream].on("data", (chunk) => (heard[stream] += chunk));
  try {
    const [code] = await once(shell, "close");
    expect(code, heard.stdout + heard.stderr).toBe(0);
    const outputs = heard.stdout.split(`${NEXT_STEP}\n`);
    for (const [i, { commands, printed }] of steps.entries())
      if (printed) expect(outputs[i], commands).toMatch(patternOf(printed));
    await expect
      .poll(() =>
        fetch(`http://127.0.0.1:${ours}/api/health`).then(
          () => "up",
          () => "down",
        ),
      )
      .toBe("down");
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
