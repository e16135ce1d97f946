import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { say } from "@/components/words/say";
import { withHolder } from "./bot";
import { Boundaries } from "./boundaries";
import { tokenTypeOf } from "./draft";
import { LimitsFields } from "./limits-fields";
import type { StepProps } from "./step-props";

export function AccessStep(props: StepProps): ReactNode {
  const {
    store: { draft, edit },
    setting: { facts, editing },
  } = props;
  const holder = draft.bot?.holder;
  const setLegacy = (legacy: boolean): void =>
    edit((current) => ({ ...(holder ? withHolder(current, holder) : current), legacy }));
  // A fine-grained token is never turned into a legacy one.
  const mayBeLegacy = editing?.legacyScopes !== null;
  return (
    <>
      {draft.legacy ? (
        <>
          <Notice tone="warning" title="A legacy token cannot be limited to chosen places">
            {holder
              ? `Its scopes apply to all of ${holder.fullPath}.`
              : say("Its scopes apply to every group and project that you can reach, now and later.")}
          </Notice>
          {facts.fineGrained[tokenTypeOf(draft)] ? (
            <div>
              <Button onClick={() => setLegacy(false)}>Make it fine-grained instead</Button>
            </div>
          ) : (
            <p className="text-muted">An admin has switched fine-grained tokens off here.</p>
          )}
        </>
      ) : (
        <Boundaries {...props} />
      )}
      <LimitsFields {...props} />
      {!draft.legacy && mayBeLegacy && (
        <p className="text-muted text-xs">
          Does a tool ask for a scope such as <code className="font-mono">read_api</code>?{" "}
          <button type="button" className="link min-h-6" onClick={() => setLegacy(true)}>
            Use legacy scopes
          </button>
        </p>
      )}
    </>
  );
}
