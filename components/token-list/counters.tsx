import type { ReactNode } from "react";
import { EXPIRING_SOON_DAYS, UNUSED_DAYS } from "@/lib/tokens/limits";
import { TOKEN_STATUSES, type TokenStatus } from "@/lib/tokens/list-options";

export const STATUS_WORDS: Record<TokenStatus, { title: string; meaning: string }> = {
  active: { title: "Active", meaning: "Not revoked or expired" },
  expiring: { title: "Expiring soon", meaning: `Within ${EXPIRING_SOON_DAYS} days` },
  unused: { title: "Unused", meaning: `No call in ${UNUSED_DAYS} days` },
  revoked: { title: "Revoked", meaning: "Ended early" },
  expired: { title: "Expired", meaning: "Past their date" },
};

interface Props {
  readonly counts: Readonly<Record<TokenStatus, number>>;
  readonly current: TokenStatus;
  readonly onChoose: (status: TokenStatus) => void;
}

export function Counters({ counts, current, onChoose }: Props): ReactNode {
  return (
    <fieldset aria-label="Filter by status" className="flex flex-wrap gap-2 sm:gap-3">
      {TOKEN_STATUSES.map((status) => (
        <button
          key={status}
          type="button"
          aria-pressed={status === current}
          onClick={() => onChoose(status)}
          className="card flex-1 basis-24 px-3 py-2 text-left hover:border-edge aria-pressed:border-accent aria-pressed:bg-accent-soft sm:px-4 sm:py-3"
        >
          <span className="block whitespace-nowrap font-medium max-sm:text-xs">{STATUS_WORDS[status].title}</span>
          <span
            className={`block font-semibold text-xl tabular-nums sm:text-2xl ${status === "expiring" && counts[status] > 0 ? "text-warning" : ""}`}
          >
            {counts[status].toLocaleString("en")}
          </span>
          <span className="block text-muted text-xs max-sm:hidden">{STATUS_WORDS[status].meaning}</span>
        </button>
      ))}
    </fieldset>
  );
}
