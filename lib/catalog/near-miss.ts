const MAX_EDITS = 2;

/** The candidate that `word` was probably meant to be. For short lists only: it compares with each one. */
export function nearMiss(word: string, candidates: readonly string[]): string | undefined {
  const typed = word.trim().toLowerCase();
  return candidates.find(
    (candidate) => Math.abs(candidate.length - typed.length) <= MAX_EDITS + 1 && isClose(typed, candidate),
  );
}

function isClose(typed: string, candidate: string): boolean {
  const allowedEdits = candidate.length >= 10 ? MAX_EDITS + 1 : MAX_EDITS;
  let previous = Array.from({ length: candidate.length + 1 }, (_, index) => index);
  for (const [row, letter] of [...typed].entries()) {
    const current = [row + 1];
    for (const [column, other] of [...candidate].entries()) {
      const replace = (previous[column] ?? 0) + (letter === other ? 0 : 1);
      current.push(Math.min(replace, (previous[column + 1] ?? 0) + 1, (current[column] ?? 0) + 1));
    }
    previous = current;
  }
  return (previous.at(-1) ?? 0) <= allowedEdits;
}
