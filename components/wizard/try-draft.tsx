import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { WOULD_THIS_WORK, WouldThisWork } from "@/components/calls/would-this-work";
import { whereInSentence } from "@/components/grant/words";
import { Button } from "@/components/ui/button";
import { listed } from "@/components/words/phrases";
import type { SuggestedScope } from "@/lib/api/calls/suggest";
import { isGrantTouched } from "./differences";
import { expiryDay } from "./draft";
import { grantRequest } from "./draft-grant";
import { limitsOf } from "./limits";
import type { StepProps } from "./step-props";
import { plannedBot, withScopes } from "./with-scopes";

/** Asks about the very request that the wizard would send. */
export function TryDraft({ store: { draft, replace }, setting }: Pick<StepProps, "store" | "setting">): ReactNode {
  const { editing, facts } = setting;
  const { allowedIps } = limitsOf(draft);
  const grant = (!editing || isGrantTouched(editing, draft, setting)) && grantRequest(draft, setting);
  const about = editing
    ? { token_id: editing.id, draft: { ...grant, allowed_ips: allowedIps } }
    : { bot: plannedBot(draft), draft: { ...grant, allowed_ips: allowedIps, expires_at: expiryDay(draft, facts) } };

  function mend(lacks: readonly SuggestedScope[]): ReactNode {
    const what = listed(
      lacks.map(({ access, place, permissions }) => {
        const where = whereInSentence({ access, places: place ? [place] : [], ofBot: draft.bot !== null });
        return `${listed(permissions.map(({ title }) => title))} on ${where}`;
      }),
    );
    const add = (): void =>
      replace(withScopes(draft, setting, lacks, { keep: true }), { title: `Added ${what}.`, flags: [], undo: draft });
    return (
      <div className="flex flex-wrap items-center gap-2">
        <Button size="small" onClick={add}>
          <Plus className="size-3.5" /> Add what it lacks
        </Button>
        <span className="text-muted text-xs">{what}</span>
      </div>
    );
  }

  return (
    <section aria-label={WOULD_THIS_WORK.title} className="rounded-lg border p-4">
      <h3 className="font-semibold">{WOULD_THIS_WORK.title}</h3>
      <p className="mt-0.5 mb-3 text-muted text-xs">{WOULD_THIS_WORK.lead}</p>
      <WouldThisWork about={about} limitsAddresses={allowedIps.length > 0} mend={mend} />
    </section>
  );
}
