"use client";

import { useMutation } from "@tanstack/react-query";
import { Dialog } from "radix-ui";
import type { ReactNode } from "react";
import { RequestError } from "@/components/data/request";
import { capitalized } from "@/components/words/phrases";
import { Button } from "./button";
import { plainError } from "./plain-error";
import { RequestFailure } from "./request-failure";

interface Props<T> {
  readonly submitLabel: string;
  readonly dangerous?: boolean;
  /** False while the person has yet to see what it would do. */
  readonly ready?: boolean;
  /** The fields that show their own errors. Any other refusal goes below them. */
  readonly fields?: readonly string[];
  readonly act: (values: Record<string, FormDataEntryValue>) => Promise<T>;
  readonly onDone: (result: T) => void;
  readonly children: (errorOf: (field: string) => string | undefined) => ReactNode;
}

/** The body of a `FormDialog`. If the request fails it stays as it was typed, with the reason. */
export function DialogForm<T>({
  submitLabel,
  dangerous,
  ready = true,
  fields = [],
  act,
  onDone,
  children,
}: Props<T>): ReactNode {
  const { mutate, error, isPending } = useMutation({ mutationFn: act, onSuccess: (result) => onDone(result) });
  const field = fields.find((name) => error instanceof RequestError && error.field === name);
  return (
    <form
      method="post"
      className="space-y-4"
      onSubmit={(event) => {
        event.preventDefault();
        if (ready && !isPending) mutate(Object.fromEntries(new FormData(event.currentTarget)));
      }}
    >
      {children((name) => (error && name === field ? capitalized(error.message) : undefined))}
      {error && !field && <RequestFailure title="Nothing was changed" error={plainError(error)} />}
      <div className="flex flex-wrap justify-end gap-2 pt-1">
        <Dialog.Close asChild>
          <Button>Cancel</Button>
        </Dialog.Close>
        <Button type="submit" variant={dangerous ? "danger" : "primary"} busy={isPending} disabled={!ready}>
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}
