import type { ReactNode } from "react";

export function Loading(): ReactNode {
  return (
    <div role="status" className="space-y-4 motion-safe:animate-pulse">
      <span className="sr-only">Loading…</span>
      <div className="h-8 w-56 rounded-lg bg-line" />
      <div className="card h-72" />
    </div>
  );
}
