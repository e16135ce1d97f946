"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { requestJson } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { capitalized } from "@/components/words/phrases";
import type { LeakOutcome } from "@/lib/tokens/leaked";

const OUTCOMES: Record<LeakOutcome, [string, string]> = {
  revoked: ["It is revoked", "It stopped working just now, and its history tells its owner why. Thank you."],
  already_ended: ["It had already been revoked", "It does not work, so there is nothing more to do."],
  unknown: ["This server did not issue it", "It may belong to another installation. Report it there."],
};

export function LeakForm(): ReactNode {
  const ready = useInBrowser();
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async (form: HTMLFormElement) => {
      const { outcome } = await requestJson<{ outcome: LeakOutcome }>("/api/v1/revoke", {
        method: "POST",
        body: Object.fromEntries(new FormData(form)),
      });
      form.reset();
      return OUTCOMES[outcome];
    },
  });
  return (
    <form
      // Never GET, which would put the secret in the URL.
      method="post"
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(event.currentTarget);
      }}
    >
      <Field
        label="The secret"
        name="token"
        required
        autoComplete="off"
        spellCheck={false}
        hint="Whatever uses it stops working at once. This cannot be undone."
        error={error ? capitalized(error.message) : undefined}
      />
      {data && <Notice title={data[0]}>{data[1]}</Notice>}
      <Button type="submit" variant="danger" busy={isPending} disabled={!ready}>
        Revoke it
      </Button>
    </form>
  );
}
