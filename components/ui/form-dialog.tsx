"use client";

import { Dialog } from "radix-ui";
import type { ReactNode } from "react";

interface Props {
  readonly open: boolean;
  readonly onOpenChange: (open: boolean) => void;
  /** The button that opens it, which gets the focus back. */
  readonly trigger: ReactNode;
  readonly title: string;
  readonly lead: string;
  /** Mounted only while it is open, so each opening starts afresh. */
  readonly children: ReactNode;
}

export function FormDialog({ open, onOpenChange, trigger, title, lead, children }: Props): ReactNode {
  return (
    <Dialog.Root open={open} onOpenChange={onOpenChange}>
      <Dialog.Trigger asChild>{trigger}</Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 grid place-items-center overflow-y-auto bg-scrim p-4">
          <Dialog.Content
            className="card w-full max-w-lg p-5 shadow-xl"
            // A stray click must not throw away what was typed, or a link that is shown once.
            onInteractOutside={(event) => event.preventDefault()}
          >
            <Dialog.Title className="font-semibold text-base">{title}</Dialog.Title>
            <Dialog.Description className="mt-1 mb-4 text-muted">{lead}</Dialog.Description>
            {children}
          </Dialog.Content>
        </Dialog.Overlay>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
