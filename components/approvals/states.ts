import type { ApprovalState } from "@/lib/tokens/standing";

export const STATES: Record<ApprovalState, { label: string; none: string; hint: string }> = {
  pending: {
    label: "Waiting",
    none: "Nothing is waiting",
    hint: "A token appears here when it is created or widened.",
  },
  approved: { label: "Approved", none: "No live token is approved", hint: "Those that you approve appear here." },
  denied: { label: "Denied", none: "No live token is denied", hint: "Those that you deny appear here." },
  ended: {
    label: "Ended",
    none: "No approval has ended",
    hint: "A token appears here once the end date that you gave it has passed.",
  },
};

export const stateIn = (text: string | null): ApprovalState =>
  text !== null && Object.hasOwn(STATES, text) ? (text as ApprovalState) : "pending";
