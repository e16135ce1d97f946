"use client";

import { Check, Copy } from "lucide-react";
import type { ReactNode } from "react";
import { Button, type ButtonLook } from "./button";
import { useCopy } from "./use-copy";

const FEEDBACK = { copied: "Copied", failed: "Could not copy" };

export function CopyButton({
  text,
  label,
  onCopied,
  ...look
}: ButtonLook & { text: string; label: string; onCopied?: () => void }): ReactNode {
  const { outcome, copy } = useCopy(text, onCopied);
  return (
    <Button onClick={copy} {...look}>
      {outcome === "copied" ? <Check /> : <Copy />}
      <span aria-live="polite">{outcome ? FEEDBACK[outcome] : label}</span>
    </Button>
  );
}

/** A name such as `run_job`, which copies itself. */
export function MachineName({ name }: { name: string }): ReactNode {
  const { outcome, copy } = useCopy(name);
  return (
    <button
      type="button"
      onClick={copy}
      aria-label={`Copy ${name}`}
      className="inline-flex min-h-6 items-center gap-1 rounded-md px-1 text-left font-mono text-muted text-xs hover:bg-line hover:text-ink"
    >
      {name}
      {outcome === "copied" ? <Check className="size-3 text-success" /> : <Copy className="size-3" />}
      <span aria-live="polite" className="sr-only">
        {outcome && FEEDBACK[outcome]}
      </span>
    </button>
  );
}
