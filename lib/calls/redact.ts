const SHOWN_LENGTH = 200;
export const HIDDEN = "…";

const VENDOR_TOKEN = /(?<![a-z])(?:gl[a-z]{2,5}-|gh[pousr]_|github_pat_|swpat_|xox[a-z]-)[\w-]{16}/;

/** Strict enough to spare the name of a project, which a call is of no use without. */
export const isTokenShaped = (text: string): boolean =>
  VENDOR_TOKEN.test(text) ||
  (text.match(/[A-Za-z0-9]{40,}/g) ?? []).some((run) => /[a-z]/.test(run) && /[A-Z]/.test(run));

const isPlainSegment = (segment: string): boolean =>
  segment.length <= 60 &&
  !isTokenShaped(segment) &&
  segment.split(/%2F|[-_.]/i).every((word) => /^:?(?:[A-Z]?[a-z]{0,19}|v\d|[A-Z]{1,10}|\d{1,10})$/.test(word));

/** For a path that no API here serves: it may be anyone's, and a webhook's path is its secret. */
export const redactPath = (path: string): string =>
  path
    .slice(0, SHOWN_LENGTH)
    .split("/")
    .map((segment) => (isPlainSegment(segment) ? segment : HIDDEN))
    .join("/");

const SECRET_FOLLOWS = /token|secret|pass|pwd|key|auth|bearer|basic|cookie|session|credential|^-/i;

/** The plain words that a line starts with: enough to find it by. What follows a key or an odd word could be a secret. */
export function redactLine(line: string): string {
  const words = line.slice(0, SHOWN_LENGTH).trim().split(/\s+/);
  const shown: string[] = [];
  for (const word of words) {
    const [, key] = word.match(/^([A-Za-z][A-Za-z_-]{0,19}[:=])(?!\/\/)/) ?? [];
    if (key) return [...shown, key, HIDDEN].join(" ");
    if (/^\/[^?#]*$/.test(word)) shown.push(redactPath(word));
    else if (/^(?:[A-Z]?[a-z]{1,14}|[A-Z]{1,10}|\d{1,3})[.,!?]?$/.test(word)) shown.push(word);
    else return [...shown, HIDDEN].join(" ");
    if (SECRET_FOLLOWS.test(word) && shown.length < words.length) return [...shown, HIDDEN].join(" ");
  }
  return shown.join(" ");
}
