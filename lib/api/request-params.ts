import { AppError, unavailable } from "@/lib/errors/app-error";
import { isStorable, measure } from "@/lib/errors/parse";
import { maskSecrets } from "@/lib/tokens/mask-secrets";
import type { Trace } from "./trace";

export const MAX_BODY_BYTES = 1024 * 1024;
const MAX_DEPTH = 32;
/** Roughly what a value takes once it is parsed. As text, it can be two bytes. */
const BYTES_A_VALUE = 64;

type Params = Record<string, unknown>;

const badRequest = (why: string, cause?: unknown): AppError => new AppError("bad_request", why, { cause });

export function assertDecodable(url: string): void {
  try {
    decodeURIComponent(url);
  } catch (cause) {
    throw badRequest("The URL has a malformed percent escape", cause);
  }
}

/** `a[]=1&a[]=2` is an array; of a plain name that repeats, the last value counts. */
export function fromPairs(pairs: Iterable<[string, unknown]>): Params {
  const params = new Map<string, unknown>();
  for (const [key, value] of pairs) {
    const name = key.replace(/\[\]$/, "");
    const earlier = params.get(name);
    if (name === key) params.set(name, value);
    else if (Array.isArray(earlier)) earlier.push(value);
    else params.set(name, [value]);
  }
  return Object.fromEntries(params);
}

function hold(trace: Trace | undefined, bytes: number): void {
  if (trace?.hold(bytes) === false) throw unavailable("Too many large requests are under way.");
}

async function readBytes(request: Request, trace: Trace | undefined): Promise<Buffer<ArrayBuffer>> {
  const tooLarge = (): AppError => new AppError("too_large", "The request body is larger than the limit of 1 MiB");
  if (Number(request.headers.get("content-length")) > MAX_BODY_BYTES) throw tooLarge();
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; reader; ) {
    const { value } = await reader.read().catch((cause: unknown) => {
      throw badRequest("The request body was cut off", cause);
    });
    if (!value) break;
    size += value.length;
    if (size > MAX_BODY_BYTES) throw tooLarge();
    hold(trace, value.length);
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

function fromJson(text: string): Params {
  let body: unknown;
  try {
    body = JSON.parse(text);
  } catch {
    // Without the cause: its message quotes the body, which may hold a secret.
    throw badRequest("The request body is not valid JSON");
  }
  if (typeof body !== "object" || body === null || Array.isArray(body))
    throw badRequest("The request body must be a JSON object");
  return { ...body };
}

function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch (cause) {
    throw badRequest("The request body is not valid UTF-8", cause);
  }
}

function fromForm(text: string): Params {
  try {
    // URLSearchParams would put U+FFFD in place of such bytes, and the name would be saved like that.
    for (const [escapes] of text.matchAll(/(?:%[\da-f]{2})+/gi)) decodeURIComponent(escapes);
  } catch (cause) {
    throw badRequest("The request body is not valid UTF-8", cause);
  }
  return fromPairs(new URLSearchParams(text));
}

async function parseBody(bytes: Buffer<ArrayBuffer>, contentType: string): Promise<Params> {
  if (/^multipart\/form-data/i.test(contentType)) {
    const form = await new Response(bytes, { headers: { "content-type": contentType } })
      .formData()
      .catch((cause: unknown) => {
        throw badRequest("The multipart body is malformed", cause);
      });
    return fromPairs(form);
  }
  const text = decode(bytes);
  // `curl --data '{...}'` labels JSON as a form.
  if (/json/i.test(contentType) || text.trimStart().startsWith("{")) return fromJson(text);
  if (/^application\/x-www-form-urlencoded/i.test(contentType)) return fromForm(text);
  throw badRequest("Send the request body as JSON or as form fields, and say which in Content-Type");
}

export async function readBody(request: Request, trace?: Trace): Promise<Params> {
  if (request.method === "GET" || request.method === "HEAD") return {};
  const bytes = await readBytes(request, trace);
  if (bytes.length === 0) return {};
  const body = await parseBody(bytes, request.headers.get("content-type") ?? "");
  hold(trace, measure(body).values * BYTES_A_VALUE);
  return body;
}

function isStorableValue(value: unknown, depth: number): boolean {
  if (typeof value === "string") return isStorable(value);
  if (typeof value !== "object" || value === null) return true;
  return (
    depth < MAX_DEPTH &&
    Object.entries(value).every(([key, inner]) => isStorable(key) && isStorableValue(inner, depth + 1))
  );
}

export function assertStorable(params: Params): void {
  for (const [name, value] of Object.entries(params)) {
    if (!isStorableValue(value, 0)) {
      const field = maskSecrets(name);
      throw new AppError(
        "bad_parameter",
        `${field} is invalid: it holds a NUL or a broken character, or is nested too deep`,
        { field },
      );
    }
  }
}
