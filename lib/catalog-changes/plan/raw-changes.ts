import { type Comparison, listed, without } from "./comparison";
import type { Change } from "./types";

/** Raw permissions whose own files come, go or take another name. */
export function rawChanges(comparison: Comparison, renames: ReadonlyMap<string, string>): Change[] {
  const { before, after, ask } = comparison;
  const renamed = [...renames].map(
    ([from, to]): Change => ({
      kind: "raw_permission_renamed",
      subject: from,
      summary: `The raw permission ${from} is renamed to ${to}.`,
      note: "Tokens do not store it. A service that names it in POST /api/v1/check must send the new name.",
    }),
  );
  const defined = without(after.raw.keys(), before.raw.keys()).map((raw): Change => {
    const scopes = comparison.existingScopesWith(raw);
    const awaited = !comparison.isNew(raw);
    return {
      kind: "raw_permission_defined",
      subject: raw,
      summary: `The raw permission ${raw} is defined${awaited ? ", which operations already needed" : ""}.`,
      note: scopes.length > 0 ? `Legacy scopes that cover it, within each owner's role: ${listed(scopes)}.` : undefined,
      widens: awaited,
      questions: ask([raw]),
    };
  });
  const deleted = without(before.raw.keys(), after.raw.keys()).map((raw): Change => {
    const needing = comparison.neededAfter.get(raw)?.map(({ name }) => name);
    return {
      kind: "raw_permission_deleted",
      subject: raw,
      summary: `The raw permission ${raw} is deleted.`,
      note: needing ? `It is still needed by ${listed(needing)}.` : "Every token that had it loses it.",
      breaks: true,
      questions: ask([raw]),
    };
  });
  return [...renamed, ...defined, ...deleted];
}
