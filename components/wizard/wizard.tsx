"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { SecretPanel } from "@/components/secret/secret-panel";
import { Button } from "@/components/ui/button";
import { Loading } from "@/components/ui/loading";
import { RequestFailure } from "@/components/ui/request-failure";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import type { NewTokenJson } from "@/lib/api/rest/token-json";
import { emptyDraft, expiryDay, settingOf } from "./draft";
import { scopesRequest } from "./draft-grant";
import type { Prefill } from "./prefill";
import { StepForm } from "./step-form";
import { isBlank, useDraft } from "./use-draft";
import { usePrefillOnce } from "./use-prefill-once";

interface Props {
  readonly catalog: CatalogView;
  readonly facts: WizardFacts;
  readonly prefill: Prefill | null;
}

function NewToken({ catalog, facts, prefill: offered }: Props): ReactNode {
  const [setting] = useState(() => settingOf(catalog, facts));
  const prefill = usePrefillOnce(offered);
  const store = useDraft("new", setting, prefill);
  const { draft } = store;

  const {
    mutate,
    data: created,
    error,
    isPending,
    reset,
  } = useMutation({
    mutationFn: () =>
      requestJson<NewTokenJson>("/api/v4/user/personal_access_tokens", {
        method: "POST",
        body: {
          name: draft.name,
          description: draft.description,
          expires_at: expiryDay(draft, facts),
          granular_scopes: scopesRequest(draft, setting),
        },
      }),
    onSuccess: () => store.replace(emptyDraft(facts)),
  });
  if (created) return <SecretPanel created={created} onBack={reset} />;

  const startOver = (): void => store.replace(emptyDraft(facts), { title: "Started over.", flags: [], undo: draft });
  return (
    <StepForm
      store={store}
      setting={setting}
      submitLabel="Create token"
      busy={isPending}
      failure={error && <RequestFailure title="The token was not created. Your choices are kept." error={error} />}
      extraAction={
        !isBlank(draft, setting) && (
          <Button variant="quiet" onClick={startOver}>
            Start over
          </Button>
        )
      }
      onSubmit={mutate}
    />
  );
}

/** The draft is in the browser's storage, so the server cannot render it. */
export function Wizard(props: Props): ReactNode {
  return useInBrowser() ? <NewToken {...props} /> : <Loading />;
}
