export interface Segment {
  readonly raw: string;
  readonly text: string;
  /** As the most lenient router would read it. */
  readonly loose: string;
}

export interface RequestPath {
  readonly segments: readonly Segment[];
  readonly trailingSlash: boolean;
}

const MAX_SEGMENTS = 128;
const PLAIN = /^[a-z0-9_-]+$/;

/** Upper case first, because some letters, such as the long s, only meet ASCII there. */
export const foldCase = (text: string): string =>
  PLAIN.test(text) ? text : text.normalize("NFKC").toUpperCase().toLowerCase().replaceAll("i\u0307", "i");

function faultIn(text: string, isLast: boolean): string | undefined {
  const normal = text.normalize("NFKC");
  if (/%([\da-f]{2}|u[\da-f]{4})/i.test(normal)) return "an escape that is encoded twice";
  if (/\p{Cc}/u.test(normal)) return "a control character";
  if (normal.includes("\\")) return "a backslash";
  if (normal.includes(";")) return "a semicolon";
  if (!isLast && /[?#]/.test(normal)) return "an encoded ? or # before its last segment";
  const pieces = normal.split("/");
  if (pieces.length !== text.split("/").length) return "a character that stands for a slash";
  if (pieces.includes("")) return "a doubled slash";
  return pieces.some((piece) => /^[.\s]+([?#]|$)/.test(piece)) ? "a dot segment" : undefined;
}

function readSegment(raw: string, isLast: boolean): Segment | string {
  if (PLAIN.test(raw)) return { raw, text: raw, loose: raw };
  if (/[^!-~]/.test(raw)) return "a character that must be percent-encoded";
  let text: string;
  try {
    text = decodeURIComponent(raw);
  } catch {
    return "a malformed percent escape";
  }
  const fault = faultIn(text, isLast);
  if (fault) return fault;
  const [untilQuery = ""] = foldCase(text).split(/[?#]/, 1);
  return { raw, text, loose: untilQuery.replace(/(?<![.\s])[.\s]+$/, "").trimStart() };
}

/** The path's segments, or the thing in it that two servers might read differently. */
export function readPath(path: string): RequestPath | string {
  if (!path.startsWith("/")) return "no leading slash";
  const trailingSlash = path.endsWith("/");
  const raws = path.split("/").slice(1, trailingSlash ? -1 : undefined);
  if (raws.length > MAX_SEGMENTS) return `more than ${MAX_SEGMENTS} segments`;
  const segments: Segment[] = [];
  for (const raw of raws) {
    const segment = readSegment(raw, segments.length === raws.length - 1);
    if (typeof segment === "string") return segment;
    segments.push(segment);
  }
  return { segments, trailingSlash };
}
