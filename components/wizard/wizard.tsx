"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useOwnHistory } from "@/components/data/own-history";
import { requestJson } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { Loading } from "@/components/ui/loading";
import { RequestFailure } from "@/components/ui/request-failure";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import type { NewTokenJson } from "@/lib/api/rest/token-json";
import { type Draft, emptyDraft, expiryDay, type Setting, settingOf } from "./draft";
import { detailsRequest, grantRequest } from "./draft-grant";
import type { Prefill } from "./prefill";
import { StepForm } from "./step-form";
import { useDraft } from "./use-draft";
import { loadLaterSteps } from "./use-later-steps";
import { usePrefillOnce } from "./use-prefill-once";

interface Props {
  readonly catalog: CatalogView;
  readonly facts: WizardFacts;
  readonly prefill: Prefill | null;
}

function create(draft: Draft, setting: Setting): Promise<NewTokenJson> {
  const { bot } = draft;
  const path = bot?.holder
    ? `/api/v4/${bot.holder.type}s/${bot.holder.id}/access_tokens`
    : "/api/v4/user/personal_access_tokens";
  const body = {
    ...detailsRequest(draft),
    ...grantRequest(draft, setting),
    expires_at: expiryDay(draft, setting.facts),
    access_level: bot?.accessLevel,
  };
  return requestJson(path, { method: "POST", body });
}

function NewToken({ catalog, facts, prefill }: Props): ReactNode {
  useOwnHistory();
  const [setting] = useState(() => settingOf(catalog, facts));
  const [blank] = useState(() => emptyDraft(facts));
  const store = useDraft("new", setting, blank, usePrefillOnce(prefill));
  const creation = useMutation({
    // In this order: a secret is shown once, so none is made before the code that shows it is here.
    mutationFn: async () => {
      const { SecretPanel } = await loadLaterSteps();
      return { SecretPanel, created: await create(store.draft, setting) };
    },
    onSuccess: () => store.replace(blank),
  });
  if (creation.data) {
    const { SecretPanel, created } = creation.data;
    return <SecretPanel created={created} title={`“${created.name}” is ready`} onBack={creation.reset} />;
  }
  return (
    <StepForm
      store={store}
      setting={setting}
      submitLabel="Create token"
      busy={creation.isPending}
      failure={
        creation.error && (
          <RequestFailure title="The token was not created. Your choices are kept." error={creation.error} />
        )
      }
      onSubmit={creation.mutate}
    />
  );
}

/** The draft is in the browser's storage, so the server cannot render it. */
export function Wizard(props: Props): ReactNode {
  return useInBrowser() ? <NewToken {...props} /> : <Loading />;
}
