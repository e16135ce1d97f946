import { ChevronRight, CircleCheck, CircleDashed, CircleMinus, CircleX, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { capitalized, listed } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import type { CheckView, Explanation } from "@/lib/api/calls/explain";
import { CallLine } from "./call-line";

const VERDICTS = {
  works: { tone: "success", Icon: CircleCheck, text: "It would work" },
  partly: { tone: "warning", Icon: TriangleAlert, text: "It would leave rows out" },
  refused: { tone: "danger", Icon: CircleX, text: "It would be refused" },
} as const;

const STATES = {
  passed: { Icon: CircleCheck, colour: "text-success", text: "Passed" },
  failed: { Icon: CircleX, colour: "text-danger", text: "Failed" },
  not_needed: { Icon: CircleMinus, colour: "text-muted", text: "Not needed" },
  not_reached: { Icon: CircleDashed, colour: "text-muted", text: "Not reached" },
};

function askedIn({ permissions, where, entry, purpose }: CheckView): string {
  if (permissions.length === 0) return "No permission";
  const what = entry ? "A way in" : listed(permissions);
  if (!where) return what;
  const { type, path, each } = where;
  const rows = say(`every ${type}`) + (path ? ` in ${path}` : "");
  const place = each ? rows : (path ?? (type === "user" ? "the owner's account" : "the instance"));
  return `${what} ${entry ? "to" : "on"} ${place}${purpose ? `, ${say(purpose)}` : ""}`;
}

function Check({ check, open }: { check: CheckView; open: boolean }): ReactNode {
  const { Icon, colour, text } = STATES[check.reason ? "failed" : "passed"];
  return (
    <details open={open} className="group">
      <summary className="flex min-h-6 cursor-pointer list-none items-start gap-1.5 rounded-md py-0.5">
        <ChevronRight className="mt-0.5 text-muted group-open:rotate-90" />
        <span className="min-w-0 flex-1">{capitalized(askedIn(check))}</span>
        {check.reason && (
          <code className="mt-0.5 shrink-0 font-mono text-muted text-xs max-sm:hidden">{check.reason}</code>
        )}
        <Icon className={`mt-0.5 ${colour}`} role="img" aria-label={text} />
      </summary>
      <ol className="mt-1 mb-2 ml-2 space-y-1 border-l pl-3.5">
        {check.steps.map(({ title, state, detail }) => {
          const step = STATES[state];
          return (
            <li key={title} className="flex items-start gap-2">
              <step.Icon className={`mt-0.5 ${step.colour}`} role="img" aria-label={step.text} />
              <p className={`min-w-0 ${state.startsWith("not") ? "text-muted" : ""}`}>
                <span className={state === "failed" ? "font-medium" : ""}>{title}</span>
                {detail && <span className={state === "failed" ? "block" : "ml-2 text-muted text-xs"}>{detail}</span>}
              </p>
            </li>
          );
        })}
      </ol>
    </details>
  );
}

interface Props {
  readonly explanation: Explanation;
  /** With several calls, only what fails starts open. */
  readonly alone: boolean;
  readonly mend?: ReactNode;
}

export function ExplanationCard({ explanation: { call, verdict, checks, notes }, alone, mend }: Props): ReactNode {
  const { tone, Icon, text } = VERDICTS[verdict];
  const firstFailed = checks.find(({ reason }) => reason);
  return (
    <div className="rounded-lg border">
      <div className="flex flex-wrap items-center justify-between gap-x-3 gap-y-1.5 rounded-t-lg border-b bg-canvas px-3 py-2">
        <div className="min-w-0">
          <p className="font-medium">{say(call.summary)}</p>
          <CallLine text={call.label} count={call.count} />
        </div>
        <Badge tone={tone}>
          <Icon /> {text}
        </Badge>
      </div>
      <div className="space-y-1 px-3 py-2">
        {checks.map((check) => (
          <Check
            key={`${askedIn(check)} ${check.reason}`}
            check={check}
            open={check === firstFailed || (alone && checks.length === 1)}
          />
        ))}
        {notes.map((note) => (
          <p key={note} className="text-muted text-xs">
            {note}
          </p>
        ))}
        {mend && <div className="py-1">{mend}</div>}
      </div>
    </div>
  );
}
