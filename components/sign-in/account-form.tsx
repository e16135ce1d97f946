"use client";

import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { RequestError, request } from "@/components/data/request";
import { useInBrowser } from "@/components/data/use-in-browser";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { capitalized } from "@/components/words/phrases";

interface Props {
  readonly endpoint: string;
  readonly next: string;
  readonly submitLabel: string;
  /** The fields, given the server's complaint about each. */
  readonly children: (errorOf: (field: string) => string | undefined) => ReactNode;
}

/** A form that ends with the visitor signed in. */
export function AccountForm({ endpoint, next, submitLabel, children }: Props): ReactNode {
  const ready = useInBrowser();
  const { mutate, error, isPending, isSuccess } = useMutation({
    mutationFn: (form: FormData) => request(endpoint, { method: "POST", body: Object.fromEntries(form) }),
    onSuccess: () => window.location.assign(next),
  });
  const busy = isPending || isSuccess;
  const field = error instanceof RequestError ? error.field : undefined;
  return (
    <form
      // Never GET, which would put the password in the URL.
      method="post"
      className="flex flex-col gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) mutate(new FormData(event.currentTarget));
      }}
    >
      {children((name) => (error && name === field ? capitalized(error.message) : undefined))}
      {error && !field && <Notice tone="danger">{error.message}</Notice>}
      <Button type="submit" variant="primary" busy={busy} disabled={!ready}>
        {submitLabel}
      </Button>
    </form>
  );
}
