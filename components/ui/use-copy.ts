import { useEffect, useState } from "react";

const FEEDBACK_MS = 2000;

/** A page served over plain HTTP has no clipboard API, but may still answer a copy command. */
function copyByCommand(text: string): boolean {
  const supply = (event: ClipboardEvent): void => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", supply);
  const done = document.execCommand("copy");
  document.removeEventListener("copy", supply);
  return done;
}

export function useCopy(
  text: string,
  onCopied?: () => void,
): { outcome: "copied" | "failed" | null; copy: () => Promise<void> } {
  const [outcome, setOutcome] = useState<"copied" | "failed" | null>(null);
  useEffect(() => {
    const timer = outcome ? setTimeout(() => setOutcome(null), FEEDBACK_MS) : undefined;
    return () => clearTimeout(timer);
  }, [outcome]);

  async function copy(): Promise<void> {
    const written = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    const done = written || copyByCommand(text);
    setOutcome(done ? "copied" : "failed");
    if (done) onCopied?.();
  }
  return { outcome, copy };
}
