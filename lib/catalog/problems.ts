import type { CatalogProblem } from "./types";

/** Collects problems, so that one run reports them all. */
export class ProblemLog {
  readonly all: CatalogProblem[] = [];
  unsafeCount = 0;

  /** The meaning of a grant is in doubt, so the catalog must not be used. */
  unsafe(file: string, message: string, fix: string): void {
    this.all.push({ file, message, fix, unsafe: true });
    this.unsafeCount += 1;
  }

  /** Wrong, but the catalog still loads, and grants no more for it. */
  tolerated(file: string, message: string, fix: string): void {
    this.all.push({ file, message, fix, unsafe: false });
  }
}

/** One block a file, files with unsafe problems first, then a count. */
export function formatProblems(problems: readonly CatalogProblem[]): string {
  if (problems.length === 0) return "The catalog has no problems.";
  const unsafe = problems.filter((problem) => problem.unsafe);
  const blocks = new Map<string, string[]>();
  for (const problem of [...unsafe, ...problems.filter((each) => !each.unsafe)]) {
    const lines = blocks.get(problem.file) ?? [problem.file];
    lines.push(`  ${problem.unsafe ? "unsafe" : "error"}: ${problem.message}`, `    fix: ${problem.fix}`);
    blocks.set(problem.file, lines);
  }
  const count = `${problems.length} ${problems.length === 1 ? "problem" : "problems"}`;
  const summary =
    unsafe.length > 0
      ? `${count}, ${unsafe.length} unsafe. The server does not start with an unsafe catalog.`
      : `${count}, none unsafe. The server still starts.`;
  return [...[...blocks.values()].map((lines) => lines.map(printable).join("\n")), summary].join("\n\n");
}

// File names and keys come from outside, and must not be able to steer the terminal.
export function printable(line: string): string {
  return line.replace(/[\p{Cc}\p{Cf}]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);
}
