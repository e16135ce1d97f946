"use client";

import { AlertDialog } from "radix-ui";
import type { ReactNode } from "react";
import { Button } from "./button";

interface Props {
  readonly open: boolean;
  readonly onOpenChange: (open: boolean) => void;
  /** The button that opens it, which gets the focus back. */
  readonly trigger?: ReactNode;
  readonly title: string;
  readonly confirmLabel: string;
  readonly cancelLabel?: string;
  readonly busy?: boolean;
  /** False when nothing stops working. */
  readonly dangerous?: boolean;
  /** Choices to make before confirming. */
  readonly fields?: ReactNode;
  readonly onConfirm: () => void;
  readonly children: ReactNode;
}

/** Asks before something that cannot be undone. The safe button has the focus. */
export function ConfirmDialog({
  open,
  onOpenChange,
  trigger,
  title,
  confirmLabel,
  cancelLabel = "Cancel",
  busy,
  dangerous = true,
  fields,
  onConfirm,
  children,
}: Props): ReactNode {
  return (
    <AlertDialog.Root open={open} onOpenChange={onOpenChange}>
      {trigger && <AlertDialog.Trigger asChild>{trigger}</AlertDialog.Trigger>}
      <AlertDialog.Portal>
        <AlertDialog.Overlay className="fixed inset-0 z-40 grid place-items-center overflow-y-auto bg-scrim p-4">
          <AlertDialog.Content className="card w-full max-w-md p-5 shadow-xl">
            <AlertDialog.Title className="font-semibold text-base">{title}</AlertDialog.Title>
            {fields && <div className="my-4 space-y-4">{fields}</div>}
            <AlertDialog.Description asChild>
              <div className="mt-2 space-y-3">{children}</div>
            </AlertDialog.Description>
            <div className="mt-5 flex flex-wrap justify-end gap-2">
              <AlertDialog.Cancel asChild>
                <Button>{cancelLabel}</Button>
              </AlertDialog.Cancel>
              <Button variant={dangerous ? "danger" : "primary"} busy={busy} onClick={() => busy || onConfirm()}>
                {confirmLabel}
              </Button>
            </div>
          </AlertDialog.Content>
        </AlertDialog.Overlay>
      </AlertDialog.Portal>
    </AlertDialog.Root>
  );
}
