import type { Message } from "./post";

/** An audit event about a token, in names. */
export interface Happening {
  readonly action: string;
  readonly tokenName: string;
  readonly ownerName: string;
  readonly by: string;
  readonly where: string;
  readonly cause?: string | null;
  /** The reason or comment that was given. */
  readonly said?: string | null;
}

export const NOTICED_ACTIONS = [
  "token.revoked",
  "token.overlap_ended",
  "token.approval_requested",
  "token.approved",
  "token.denied",
  "token.excluded",
  "token.shrink_proposed",
];

/** Null for an event that needs no notice. */
export function wordsFor({
  action,
  tokenName,
  ownerName,
  by,
  where,
  cause,
  said,
}: Happening): Pick<Message, "kind" | "title" | "body"> | null {
  const name = `“${tokenName}”`;
  const saying = (sentence: string): string => (said ? `${sentence} They wrote: ${said}` : sentence);
  if (action === "token.overlap_ended") {
    return cause === "leaked"
      ? {
          kind: "revoked",
          title: `An old secret of ${name} has leaked`,
          body: "Someone reported it, so its overlap has ended. The new secret still works.",
        }
      : null;
  }
  if (cause === "reuse") {
    return {
      kind: "reuse",
      title: `${name} was revoked, because an old secret was reused`,
      body: "A secret that had been rotated out tried to rotate again, so two parties may have held it. Find out where it leaked before you make a new token.",
    };
  }
  if (cause === "leaked")
    return {
      kind: "revoked",
      title: `${name} has leaked, and was revoked`,
      body: "Someone who held its secret reported it. Find out where it leaked before you make a new token.",
    };
  switch (action) {
    case "token.revoked":
      return {
        kind: "revoked",
        title: `${name} was revoked`,
        body: saying(`It was revoked by ${by}, and no longer works.`),
      };
    case "token.approval_requested":
      return {
        kind: "approval_requested",
        title: `${name} waits for approval in ${where}`,
        body: `It belongs to ${ownerName}. Review what it asks for, then approve or deny it.`,
      };
    case "token.approved":
      return {
        kind: "approved",
        title: `${name} was approved in ${where}`,
        body: saying(`It was approved by ${by}. Its page shows what it may now do there.`),
      };
    case "token.denied":
      return { kind: "denied", title: `${name} was denied in ${where}`, body: saying(`It was denied by ${by}.`) };
    case "token.excluded":
      return {
        kind: "excluded",
        title: `${name} was shut out of ${where}`,
        body: saying(`It was shut out by ${by}, and keeps working elsewhere.`),
      };
    case "token.shrink_proposed":
      return {
        kind: "shrink_proposed",
        title: `${name} holds more than it uses`,
        body: saying(
          `A narrower grant is proposed by ${by}. Nothing changes until you apply it, and the secret stays the same.`,
        ),
      };
    default:
      return null;
  }
}
