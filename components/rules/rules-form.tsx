"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { useDebounced } from "@/components/data/use-debounced";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Notice } from "@/components/ui/notice";
import { SaveBar } from "@/components/ui/save-bar";
import { Section } from "@/components/ui/section";
import { counted, listed } from "@/components/words/phrases";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { RulesPageView } from "@/lib/api/pages/rules";
import type { RulesJson } from "@/lib/api/rules/rule-routes";
import { ForbiddenPicker } from "./forbidden-picker";
import { affectedText, Preview, useAffected } from "./preview";
import { RuleFields } from "./rule-fields";
import { changesOf, draftOf, problemsOf, type RulesDraft } from "./rules-draft";
import { ruleSentences, titlesFrom, treeText, treeTitle } from "./words";

const NAMES_SHOWN = 5;

export function RulesForm({ view, catalog }: { view: RulesPageView; catalog: CatalogView }): ReactNode {
  const { tree, instanceRules, now } = view;
  const router = useRouter();
  const [titleOf] = useState(() => titlesFrom(catalog));
  const [saved, setSaved] = useState(view.rules);
  const [justSaved, setJustSaved] = useState(false);
  const [draft, setDraft] = useState(() => draftOf(saved));
  const set = (fields: Partial<RulesDraft>): void => setDraft({ ...draft, ...fields });

  const path = tree.id === null ? "/api/v1/admin/rules" : `/api/v1/groups/${tree.id}/rules`;
  const changes = changesOf(saved, draft);
  const isChanged = Object.keys(changes).length > 0;
  const query = new URLSearchParams(Object.entries(changes).map(([name, value]) => [name, String(value ?? "")]));
  const wanted = isChanged && Object.keys(problemsOf(draft)).length === 0 ? `${path}/preview?${query}` : null;
  const previewed = useDebounced(wanted);
  const { data } = useAffected(previewed);
  // Saving waits for the preview of these very changes.
  const affected = wanted !== null && wanted === previewed ? data : undefined;
  const names = affected?.tokens.slice(0, NAMES_SHOWN).map(({ name }) => `“${name}”`) ?? [];
  const rest = (affected?.total ?? 0) - names.length;
  const unsaved = affected?.total ? `Not saved yet. It affects ${counted(affected.total, "token")}.` : "Not saved yet";

  function onSaved(rules: RulesJson): void {
    setSaved(rules);
    setDraft(draftOf(rules));
    setJustSaved(true);
    router.refresh();
  }

  return (
    <div className="space-y-4">
      <h2 className="font-semibold text-lg tracking-tight">{treeTitle(tree.path)}</h2>
      {instanceRules && (
        <Notice title="The instance's rules apply here as well">
          {ruleSentences(instanceRules, titleOf).join(" ")}
        </Notice>
      )}
      <RuleFields view={view} draft={draft} set={set} />
      <Section
        title="Forbidden permissions"
        lead="No token can use these here, even if it holds them. Its other permissions keep working."
      >
        <ForbiddenPicker
          catalog={catalog}
          titleOf={titleOf}
          chosen={draft.forbidden}
          onChange={(forbidden) => set({ forbidden })}
        />
      </Section>
      {wanted && previewed && <Preview key={previewed} url={previewed} titleOf={titleOf} now={now} />}
      <SaveBar isChanged={isChanged} status={isChanged ? unsaved : justSaved && "Saved"}>
        {isChanged && <Button onClick={() => setDraft(draftOf(saved))}>Discard</Button>}
        <ConfirmedAction
          trigger={
            <Button variant="primary" disabled={!affected}>
              Save
            </Button>
          }
          title={`Save the rules of ${treeText(tree.path)}?`}
          confirmLabel="Save rules"
          dangerous={names.length > 0}
          failureTitle="Nothing was saved"
          act={() => requestJson<RulesJson>(path, { method: "PUT", body: changes })}
          onDone={onSaved}
        >
          <p>{affectedText(affected?.total ?? 0)}</p>
          {names.length > 0 && <p className="text-muted">{listed(rest > 0 ? [...names, `${rest} more`] : names)}.</p>}
        </ConfirmedAction>
      </SaveBar>
    </div>
  );
}
