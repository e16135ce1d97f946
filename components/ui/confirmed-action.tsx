"use client";

import { useMutation } from "@tanstack/react-query";
import { type ComponentProps, type ReactNode, useState } from "react";
import { ConfirmDialog } from "./confirm-dialog";
import { RequestFailure } from "./request-failure";

type Dialog = Omit<ComponentProps<typeof ConfirmDialog>, "open" | "onOpenChange" | "busy" | "onConfirm">;

interface Props<T> extends Dialog {
  readonly act: () => Promise<T>;
  readonly onDone: (result: T) => void;
  readonly failureTitle: string;
}

/** Asks, acts, and stays open with the reason if that fails. */
export function ConfirmedAction<T>({ act, onDone, failureTitle, children, ...dialog }: Props<T>): ReactNode {
  const [open, setOpen] = useState(false);
  const { mutate, isPending, error, reset } = useMutation({
    mutationFn: act,
    onSuccess: (result) => {
      setOpen(false);
      onDone(result);
    },
  });
  const onOpenChange = (opened: boolean): void => {
    if (opened && error) reset();
    setOpen(opened);
  };
  return (
    <ConfirmDialog {...dialog} open={open} onOpenChange={onOpenChange} busy={isPending} onConfirm={mutate}>
      {children}
      {error && <RequestFailure title={failureTitle} error={error} />}
    </ConfirmDialog>
  );
}
