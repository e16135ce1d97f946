import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import type { Tone } from "@/components/ui/tones";
import { capitalized, counted, listed, listedBriefly } from "@/components/words/phrases";
import type { MigrationJson } from "@/lib/api/catalog-admin/status";

const TONE: Record<MigrationJson["state"], Tone> = {
  waiting: "warning",
  queued: "neutral",
  running: "accent",
  finished: "success",
  retired: "neutral",
};

function NextStep({ state, from, reversed, finished_at, waiting_for }: MigrationJson): ReactNode {
  if (state === "waiting") {
    const nodes = listedBriefly(
      waiting_for.map((name) => `“${name}”`),
      3,
    );
    return `It goes on once ${nodes} can follow: each must have loaded it, and answered the requests from before.`;
  }
  if (state === "queued") return "It starts in a moment, after any that come before it.";
  if (state === "running") return "Tokens keep working while they are moved.";
  if (state === "retired")
    return finished_at || reversed
      ? "Nothing is left to do, and its file can be deleted."
      : `The file of ${from} was removed before this had finished here. If tokens still hold the name, put the file back.`;
  return (
    <>
      <code>scopewright catalog plan</code> says which file can go.{" "}
      {!reversed && (
        <>
          To undo it, run <code>scopewright catalog rename {from} --reverse</code>.
        </>
      )}
    </>
  );
}

function Migration({ migration }: { migration: MigrationJson }): ReactNode {
  const { file, from, to, reversed, state, done, total, skipped, started_at, finished_at } = migration;
  const title = reversed ? `${listed(to)} back to ${from}` : `${from} to ${listed(to)}`;
  const percent = finished_at ? 100 : Math.floor((100 * done) / Math.max(1, total));
  return (
    <li className="space-y-2 px-4 py-3">
      <div className="flex items-start justify-between gap-3">
        <div className="min-w-0">
          <p className="font-medium">{title}</p>
          <p className="font-mono text-muted text-xs">{file}</p>
        </div>
        <Badge tone={TONE[state]}>{capitalized(state)}</Badge>
      </div>
      {started_at && (
        <>
          <div
            role="progressbar"
            aria-label={title}
            aria-valuenow={percent}
            className="h-2 overflow-hidden rounded-full bg-sunken"
          >
            <div className="h-full bg-accent motion-safe:transition-[width]" style={{ width: `${percent}%` }} />
          </div>
          <p className="text-xs">
            {done.toLocaleString("en")} of {counted(total, "token")} · {finished_at ? "finished" : "started"}{" "}
            <Instant at={finished_at ?? started_at} />
          </p>
        </>
      )}
      {skipped > 0 && (
        <p className="text-warning text-xs">
          Left with the new names: {counted(skipped, "token")}, as only part of {from} is now held or approved.
        </p>
      )}
      <p className="text-muted text-xs">
        <NextStep {...migration} />
      </p>
    </li>
  );
}

export function Migrations({ migrations }: { migrations: readonly MigrationJson[] }): ReactNode {
  return (
    <Section title="Migrations" lead="Each moves tokens, approvals and rules to a permission's new name.">
      {migrations.length === 0 ? (
        <p className="p-4 text-muted">
          None. To rename or split a permission, run <code>scopewright catalog rename OLD NEW</code>, then reload.
        </p>
      ) : (
        <ul className="divide-y">
          {migrations.map((migration) => (
            <Migration key={migration.file} migration={migration} />
          ))}
        </ul>
      )}
    </Section>
  );
}
