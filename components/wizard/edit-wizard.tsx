"use client";

import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useOwnHistory } from "@/components/data/own-history";
import { RequestError, request } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { Button } from "@/components/ui/button";
import { Loading } from "@/components/ui/loading";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { WizardFacts } from "@/lib/api/pages/wizard";
import { draftToEdit, isGrantTouched } from "./differences";
import { settingOf } from "./draft";
import { detailsRequest, grantRequest } from "./draft-grant";
import { StepForm } from "./step-form";
import { useDraft } from "./use-draft";

interface Props {
  readonly catalog: CatalogView;
  readonly facts: WizardFacts;
  readonly token: TokenView;
}

function EditToken({ catalog, facts, token }: Props): ReactNode {
  useOwnHistory();
  const [setting] = useState(() => settingOf(catalog, facts, token));
  const [blank] = useState(() => draftToEdit(token, setting));
  const store = useDraft(`edit.${token.id}`, setting, blank, null);
  const { draft } = store;

  // By loading a page afresh, so that Back cannot bring up the token as it was.
  const leaveFor = (path: string): void => {
    store.forget();
    window.location.replace(path);
  };
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: () => {
      const grant = isGrantTouched(token, draft, setting) && grantRequest(draft, setting);
      return request(`/api/v1/tokens/${token.id}`, {
        method: "PATCH",
        body: { ...detailsRequest(draft), ...grant, version: draft.version },
      });
    },
    onSuccess: () => leaveFor(`/tokens/${token.id}`),
  });

  const isStale = draft.version !== token.version || (error instanceof RequestError && error.reason === "stale");
  const failure = isStale ? (
    <Notice
      tone="danger"
      title="The token has changed since you began, so this edit cannot be saved"
      action={
        <Button size="small" onClick={() => leaveFor(`/tokens/${token.id}/edit`)}>
          Start from it as it is
        </Button>
      }
    >
      Saving would undo someone's change without your seeing it.
    </Notice>
  ) : (
    error && <RequestFailure title="The token was not changed. Your choices are kept." error={error} />
  );
  return (
    <StepForm
      store={store}
      setting={setting}
      submitLabel="Save changes"
      busy={isPending || isSuccess}
      failure={failure}
      onSubmit={mutate}
    />
  );
}

export function EditWizard(props: Props): ReactNode {
  return useInBrowser() ? <EditToken {...props} /> : <Loading />;
}
