import { type ReactNode, useState } from "react";
import { useDebounced } from "@/components/data/use-debounced";
import { CodeField } from "@/components/ui/code-field";
import { Field } from "@/components/ui/field";
import { RequestFailure } from "@/components/ui/request-failure";
import { counted } from "@/components/words/phrases";
import type { Explanation, Explanations } from "@/lib/api/calls/explain";
import { ExplanationCard } from "./explanation";
import { FoldedList } from "./folded-list";
import { UnmatchedList } from "./remarks";
import { useAnswer } from "./use-answer";

export const WOULD_THIS_WORK = {
  title: "Would this work?",
  lead: "Type a call to see whether it would be allowed, and why. The call is not run.",
};

interface Props {
  /** Which token: `token_id`, `draft`, or both. */
  readonly about: object;
  /** Changes when the token does. */
  readonly version?: unknown;
  readonly limitsAddresses: boolean;
  /** Calls to start from. */
  readonly examples?: readonly string[];
  /** The way to give the token what a call lacks. */
  readonly mend: (lacks: Explanation["lacks"]) => ReactNode;
}

export function WouldThisWork({ about, version, limitsAddresses, examples = [], mend }: Props): ReactNode {
  const [text, setText] = useState("");
  const [address, setAddress] = useState("");
  const question = { ...about, address: useDebounced(address).trim() || undefined };
  const { data, unmatched, busy, error, retry } = useAnswer<Explanations>("explain", text, question, version);
  const explained = (!error && data?.explained) || [];
  const working = explained.filter(({ verdict }) => verdict === "works").length;
  return (
    <div className="space-y-3">
      <CodeField
        label="A request, a curl command or GraphQL"
        rows={Math.min(8, Math.max(2, text.split("\n", 8).length))}
        placeholder={examples[0] ?? "GET /path/to/a/resource"}
        value={text}
        onChange={setText}
      />
      {text === "" && examples.length > 0 && (
        <p className="flex flex-wrap items-center gap-x-3 text-muted text-xs">
          Try
          {examples.map((example) => (
            <button
              key={example}
              type="button"
              className="link min-h-6 text-left font-mono"
              onClick={() => setText(example)}
            >
              {example}
            </button>
          ))}
        </p>
      )}
      {limitsAddresses && (
        <Field
          label="From the address"
          optional
          className="max-w-64"
          placeholder="Any allowed address"
          autoComplete="off"
          value={address}
          onChange={(event) => setAddress(event.target.value)}
          // Inside the wizard, Enter would create the token.
          onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
        />
      )}
      {error && <RequestFailure title="That could not be worked out" error={error} retry={retry} />}
      <p aria-live="polite" className={explained.length > 1 ? "font-medium" : "sr-only"}>
        {explained.length > 0 && `${working.toLocaleString("en")} of ${counted(explained.length, "call")} would work.`}
      </p>
      <div aria-busy={busy} className="space-y-3 empty:hidden">
        {explained.length > 0 && (
          <FoldedList
            items={explained.toSorted((a, b) => Number(a.verdict === "works") - Number(b.verdict === "works"))}
            shown={10}
            className="space-y-3"
          >
            {(each) => (
              <ExplanationCard
                explanation={each}
                alone={explained.length === 1}
                mend={each.lacks.length > 0 && mend(each.lacks)}
              />
            )}
          </FoldedList>
        )}
        <UnmatchedList title="No answer" unmatched={unmatched} unit={text.trim().includes("\n") ? "Line" : undefined} />
      </div>
    </div>
  );
}
