import type { ReactNode } from "react";
import { Instant } from "@/components/ui/time";
import { capitalized } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { AuditEventJson } from "@/lib/api/review/audit";

const fieldsOf = (value: unknown): Map<string, unknown> =>
  new Map(value === null || value === undefined ? [] : Object.entries(typeof value === "object" ? value : { value }));

const shown = (value: unknown): string => (typeof value === "string" ? value : (JSON.stringify(value) ?? ""));

function Changes({ before, after }: Pick<AuditEventJson, "before" | "after">): ReactNode {
  const [was, is] = [fieldsOf(before), fieldsOf(after)];
  const names = [...new Set([...was.keys(), ...is.keys()])];
  if (names.length === 0) return null;
  return (
    <details className="md:col-span-2 md:col-start-2">
      <summary className="min-h-6 w-fit cursor-pointer py-1 text-accent text-xs">Before and after</summary>
      <table className="w-full table-fixed rounded-lg bg-sunken text-left text-xs [&_td]:p-2 [&_th]:p-2">
        <thead>
          <tr className="text-muted *:font-medium">
            <th scope="col" className="w-1/4">
              Field
            </th>
            <th scope="col">Before</th>
            <th scope="col">After</th>
          </tr>
        </thead>
        <tbody className="font-mono">
          {names.map((name) => (
            <tr key={name} className="border-t align-top">
              <th scope="row" className="font-normal">
                {name}
              </th>
              <td>{shown(was.get(name))}</td>
              <td className={shown(was.get(name)) === shown(is.get(name)) ? "" : "font-semibold"}>
                {shown(is.get(name))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

const nameOf = ({ id, username }: NonNullable<AuditEventJson["actor"]>): string =>
  username ? `@${username}` : `User ${id}`;

function howText({ via, token, address }: AuditEventJson): string {
  const how = token
    ? `With token ${token.id}${token.name ? `, “${token.name}”` : ""}`
    : ({ browser: "In the browser", cli: "On the command line", catalog: "By a change to the catalog" }[via] ??
      "Over the API");
  return address ? `${how}, from ${address}` : how;
}

export function AuditEvent({ event }: { event: AuditEventJson }): ReactNode {
  const { action, actor, acted_as, target } = event;
  return (
    <li className="grid gap-x-4 gap-y-1 px-4 py-3 md:grid-cols-[11rem_minmax(0,1fr)_minmax(0,1fr)]">
      <p className="text-muted text-xs md:pt-0.5">
        <Instant at={event.created_at} />
      </p>
      <div>
        <p>
          <span className="font-semibold">{capitalized(say(action.replace(/[._]/g, " ")))}</span>
          {target.name && ` · ${target.name}`}
        </p>
        <p className="font-mono text-muted text-xs">
          {action} · {say(target.type)} {target.type !== "instance" && target.id}
        </p>
      </div>
      <div>
        <p>
          {actor ? nameOf(actor) : "No signed-in user"}
          {acted_as && <span className="text-warning"> acting as {nameOf(acted_as)}</span>}
        </p>
        <p className="text-muted text-xs">{howText(event)}</p>
      </div>
      <Changes before={event.before} after={event.after} />
    </li>
  );
}
