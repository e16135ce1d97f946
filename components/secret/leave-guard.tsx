import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { OWN_POP } from "@/components/data/own-history";
import { setUrlSearch } from "@/components/data/use-url-search";
import { ConfirmDialog } from "@/components/ui/confirm-dialog";

interface Props {
  /** Whether leaving needs a warning. */
  readonly armed: boolean;
  /** The person has gone back, and is not held. */
  readonly onBack: () => void;
}

/** Asks before the page is left in any way: a link, Back, a reload, or closing the tab. */
export function LeaveGuard({ armed, onBack }: Props): ReactNode {
  const router = useRouter();
  const [leave, setLeave] = useState<() => void>();

  // Back cannot be cancelled, so it is given an entry of this same page to land on.
  const holdHistory = (): void => setUrlSearch("?step=secret", "push");
  const onPopState = useEffectEvent(() => {
    if (!armed) return onBack();
    holdHistory();
    setLeave(() => onBack);
  });
  const onShown = useEffectEvent(holdHistory);
  useEffect(() => {
    onShown();
    window.addEventListener(OWN_POP, onPopState);
    return () => window.removeEventListener(OWN_POP, onPopState);
  }, []);

  useEffect(() => {
    if (!armed) return;
    const onUnload = (event: BeforeUnloadEvent): void => event.preventDefault();
    const onClick = (event: MouseEvent): void => {
      const link = event.target instanceof Element ? event.target.closest("a") : null;
      if (!link || link.hash || event.metaKey || event.ctrlKey || event.shiftKey) return;
      event.preventDefault();
      event.stopPropagation();
      setLeave(() => () => router.push(link.href));
    };
    window.addEventListener("beforeunload", onUnload);
    window.addEventListener("click", onClick, true);
    return () => {
      window.removeEventListener("beforeunload", onUnload);
      window.removeEventListener("click", onClick, true);
    };
  }, [armed, router]);

  return (
    <ConfirmDialog
      open={leave !== undefined}
      onOpenChange={() => setLeave(undefined)}
      title="Leave without copying the secret?"
      confirmLabel="Leave anyway"
      cancelLabel="Stay and copy it"
      onConfirm={() => leave?.()}
    >
      <p>It is shown only now, and cannot be recovered.</p>
    </ConfirmDialog>
  );
}
