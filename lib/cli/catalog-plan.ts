import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Command } from "commander";
import { writeFiles } from "@/lib/catalog/write-files";
import {
  ACKNOWLEDGED_FILE,
  acknowledgedFile,
  CHANGE_ID,
  readAcknowledgements,
  unspent,
} from "@/lib/catalog-changes/plan/acknowledgements";
import type { Difference } from "@/lib/catalog-changes/plan/compare";
import { type Count, countTokens } from "@/lib/catalog-changes/plan/count-tokens";
import { planJson, planText } from "@/lib/catalog-changes/plan/output";
import { makePlan, type Plan } from "@/lib/catalog-changes/plan/plan";
import { Spool } from "@/lib/catalog-changes/plan/spool";
import { verdictsOf } from "@/lib/catalog-changes/plan/verdicts";
import { withConnection } from "@/lib/db/open";
import { storedVersion } from "@/lib/db/versions";
import { AppError } from "@/lib/errors/app-error";
import type { Settings } from "@/lib/server/settings";
import { compareFolders, findOldFolder } from "./plan-sides";
import { settingsOf } from "./shared";

export const UNACKNOWLEDGED_EXIT_CODE = 2;
const TOKENS_SHOWN = 20;

export interface PlanOptions {
  readonly from: string;
  readonly acknowledge?: readonly string[];
  readonly record?: string;
  readonly database?: boolean;
  readonly json?: boolean;
  readonly allTokens?: boolean;
}

/** Neither creates nor migrates. A string says why there is nothing to count. */
async function countIfThere(
  settings: Settings,
  difference: Difference,
  now: Date,
  spool: Spool,
): Promise<Count | string> {
  if (!settings.databaseUrl && !existsSync(join(settings.dataDir, "database")))
    return `DATABASE_URL is not set, and there is no database in ${settings.dataDir}`;
  try {
    return await withConnection(settings, { create: false }, async (db) =>
      (await storedVersion(db)) === 0
        ? "the database is empty"
        : countTokens(db, difference, now, (tokens) => spool.add(tokens)),
    );
  } catch (cause) {
    if (!(cause instanceof AppError)) throw cause;
    throw new AppError(cause.code, `${cause.message}\nWith --no-database, the plan is made without counting tokens.`, {
      cause,
    });
  }
}

function givenIds({ acknowledge = [], record }: PlanOptions): string[] {
  if (record?.trim() === "") throw new AppError("bad_parameter", "--record needs a reason.");
  const ids = acknowledge.flatMap((each) => each.split(/[\s,]+/)).filter(Boolean);
  const odd = ids.find((id) => !CHANGE_ID.test(id));
  if (odd === undefined) return ids;
  throw new AppError(
    "bad_parameter",
    `--acknowledge takes the ids that the plan prints, such as c-0123456789ab, and not ${JSON.stringify(odd)}.`,
  );
}

export async function runPlan(
  settings: Settings,
  options: PlanOptions,
  output: NodeJS.WritableStream,
  now: Date,
): Promise<Plan> {
  const given = givenIds(options);
  const scratch = mkdtempSync(join(tmpdir(), "scopewright-plan-"));
  try {
    const old = findOldFolder(options.from, settings.configDir, scratch);
    const { difference, notes } = compareFolders(settings, old);
    const inFile = unspent(readAcknowledgements(settings.configDir), readAcknowledgements(old.dir));
    const spool = new Spool(scratch);
    const counted =
      options.database === false ? "--no-database was given" : await countIfThere(settings, difference, now, spool);
    const count = typeof counted === "string" ? undefined : counted;
    if (!count) notes.unshift(`No tokens were counted: ${counted}.`);
    else
      notes.unshift(
        `Tokens were counted in ${settings.databaseUrl ? "the database at DATABASE_URL" : settings.dataDir}.`,
      );
    if (count?.usedWhatIsLost === null)
      notes.push("This database has no usage log yet, so it cannot say who used what.");

    const acknowledged = new Set([...given, ...inFile.map(({ id }) => id)]);
    if (options.record !== undefined) {
      const verdicts = verdictsOf(difference, count?.impact);
      const ids = new Set(
        given.length > 0 ? given : verdicts.filter((each) => each.class !== "safe").map(({ id }) => id),
      );
      if (ids.size > 0) {
        writeFiles(settings.configDir, [
          acknowledgedFile(inFile, verdicts, { ids, reason: options.record.trim(), now }),
        ]);
        notes.push(`Wrote ${join(settings.configDir, ACKNOWLEDGED_FILE)}. Commit it with the change.`);
      }
      for (const id of ids) acknowledged.add(id);
    }

    const plan = makePlan(difference, count, { from: old.label, to: settings.configDir, notes, acknowledged });
    const lines = options.json
      ? planJson(plan, spool)
      : planText(plan, spool, options.allTokens ? Infinity : TOKENS_SHOWN);
    // A reader such as `head` may leave early, and the exit code must still be the plan's.
    await pipeline(lines, output, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
    return plan;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export function addPlanCommand(catalog: Command): void {
  catalog
    .command("plan")
    .description(
      "class each change since an older catalog as safe, widening or breaking, and list the tokens it reaches",
    )
    .requiredOption("--from <dir|git-ref>", "the older catalog: a config folder, or a commit of this one")
    .option("--json", "print one JSON document, with every affected token")
    .option("--all-tokens", `list every affected token, not the first ${TOKENS_SHOWN}`)
    .option("--no-database", "count no tokens, even where there is a database")
    .option("--acknowledge <ids...>", "let the changes with these ids pass")
    .option("--record <reason>", `write the ids given, or else all that are not safe, to ${ACKNOWLEDGED_FILE}`)
    .addHelpText(
      "after",
      "\nExits with 0 when each change is safe or acknowledged, with 2 when one is not, and with 1 on failure.",
    )
    .action(async (options: PlanOptions, command: Command) => {
      const { result } = await runPlan(settingsOf(command), options, process.stdout, new Date());
      if (result === "unacknowledged") process.exitCode = UNACKNOWLEDGED_EXIT_CODE;
    });
}
