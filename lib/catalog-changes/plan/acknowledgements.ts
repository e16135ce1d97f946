import { z } from "zod";
import { type Field, text } from "@/lib/catalog/fields";
import { type NewFile, toYaml } from "@/lib/catalog/new-files";
import { ProblemLog, printable } from "@/lib/catalog/problems";
import { readFields } from "@/lib/catalog/read-fields";
import { hasEntry, readFile } from "@/lib/catalog/source";
import { AppError } from "@/lib/errors/app-error";
import type { Verdict } from "./verdicts";

export const ACKNOWLEDGED_FILE = "acknowledged.yml";
export const CHANGE_ID = /^c-[0-9a-f]{12}$/;

const entry = z.strictObject({
  id: z.string().trim().regex(CHANGE_ID).describe("The change's id, as `catalog plan` prints it."),
  reason: text.schema.describe("Why it is acceptable."),
  change: z.string().optional().describe("What the plan said, for the reviewer. It is not compared."),
  at: z.string().optional().describe("When it was acknowledged."),
});
export type Acknowledgement = z.output<typeof entry>;

const entries: Field<Acknowledgement[]> = {
  schema: z
    .array(entry)
    .nullable()
    .transform((all) => all ?? []),
  expected: 'a list of entries, each with a change\'s "id", such as c-0123456789ab, and a "reason"',
};

export const ACKNOWLEDGED_SHAPE = {
  changes: { ...entries, optional: true },
};

export function readAcknowledgements(configDir: string): Acknowledgement[] {
  const source = { root: configDir, log: new ProblemLog() };
  if (!hasEntry(source, ACKNOWLEDGED_FILE)) return [];
  const { changes = [] } = readFields(source.log, readFile(source, ACKNOWLEDGED_FILE), ACKNOWLEDGED_SHAPE, "unsafe");
  const [problem] = source.log.all;
  if (problem) throw new AppError("bad_setup", printable(`${problem.file}: ${problem.message} ${problem.fix}`));
  return changes;
}

/** An entry that the old side has too was spent on an earlier change, and does not cover the same one made again. */
export function unspent(now: readonly Acknowledgement[], old: readonly Acknowledgement[]): Acknowledgement[] {
  return now.filter(
    ({ id, at, reason }) => !old.some((each) => each.id === id && (at ? each.at === at : each.reason === reason)),
  );
}

/** Keeps the entries that cover a change of this plan, and adds one for each of `accepted`. */
export function acknowledgedFile(
  current: readonly Acknowledgement[],
  verdicts: readonly Verdict[],
  accepted: { readonly ids: ReadonlySet<string>; readonly reason: string; readonly now: Date },
): NewFile {
  const changes = verdicts.flatMap(({ id, class: worst, summary }) => {
    const added = accepted.ids.has(id) && {
      id,
      change: `${worst}: ${summary}`,
      reason: accepted.reason,
      at: accepted.now.toISOString(),
    };
    return current.find((each) => each.id === id) ?? (added || []);
  });
  const text = `# Written by "scopewright catalog plan --record". An entry counts only until it is merged.\n${toYaml({ changes })}`;
  return { path: ACKNOWLEDGED_FILE, text, replace: true };
}
