export interface Call {
  readonly method: string;
  readonly path: string;
  readonly body?: string;
}

export interface Reply {
  readonly status: number;
  readonly milliseconds: number;
  readonly headers: readonly (readonly [string, string])[];
  readonly text: string;
  /** Why it, or a field in it, was refused. */
  readonly refusals: readonly string[];
  /** The page that fixes the denial. */
  readonly fixPath?: string;
}

const TELLING_HEADERS = ["X-Accepted-Permissions", "X-Token-Expires-At", "X-Total", "X-Next-Page", "Retry-After"];
const MOST_CHARACTERS = 100_000;

/** A path alone is below /api/v4. The token goes to this server's API and nowhere else. */
export function apiPath(typed: string, origin: string): string {
  const text = typed.trim();
  const url = URL.parse(/^(\w+:)?\/\/|^\/api\//.test(text) ? text : `/api/v4/${text.replace(/^\//, "")}`, origin);
  if (url?.origin !== origin || !url.pathname.startsWith("/api/"))
    throw new Error("The console calls only this server's API. Give a path such as /projects.");
  const placeholder = url.pathname.match(/\/(:\w+)/)?.[1];
  if (placeholder) throw new Error(`Replace ${placeholder} with an id, or with a path such as acme%2Fapi.`);
  return url.pathname + url.search;
}

/** Undefined for a blank field. */
export function jsonIn(text: string, label: string): unknown {
  try {
    return text.trim() === "" ? undefined : JSON.parse(text);
  } catch (cause) {
    throw new Error(`${label} is not valid JSON: ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

interface Body {
  readonly errors?: readonly { readonly message?: string; readonly path?: readonly (string | number)[] }[];
  readonly [field: string]: unknown;
}

function refusalsIn(body: Body | null, ok: boolean): string[] {
  if (Array.isArray(body?.errors))
    return [
      ...new Set(
        body.errors.map(({ message, path }) =>
          path ? `${path.filter((key: unknown) => typeof key === "string").join(".")}: ${message}` : String(message),
        ),
      ),
    ];
  return ok
    ? []
    : [body?.error_description ?? body?.error ?? body?.message, body?.detail, body?.hint].filter(
        (line) => typeof line === "string",
      );
}

export async function send({ method, path, body }: Call, secret: string): Promise<Reply> {
  if (!/^[!-~]+$/.test(secret))
    throw new Error(secret ? "That is not a token: it holds a space or an unusual character." : "Paste a token first.");
  const started = performance.now();
  // Without cookies, so that the answer is the token's alone.
  const response = await fetch(path, {
    method,
    body,
    credentials: "omit",
    redirect: "error",
    headers: { "PRIVATE-TOKEN": secret, ...(body && { "Content-Type": "application/json" }) },
  }).catch((cause: unknown) => {
    throw new Error("The server did not answer. Check your connection, then try again.", { cause });
  });
  const type = response.headers.get("content-type") ?? "text/plain";
  const bytes = await response.blob();
  const raw = /json|^text\//.test(type) ? await bytes.text() : `${bytes.size} bytes of ${type}`;
  const parsed: Body | null = type.includes("json") && raw ? JSON.parse(raw) : null;
  const text = parsed ? JSON.stringify(parsed, null, 2) : raw;
  return {
    status: response.status,
    milliseconds: Math.round(performance.now() - started),
    headers: TELLING_HEADERS.map((name) => [name, response.headers.get(name) ?? ""] as const).filter(
      ([, value]) => value,
    ),
    text: text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n… cut off here` : text,
    refusals: refusalsIn(parsed, response.ok),
    fixPath: response.ok ? undefined : String(parsed?.fix_url).match(/\/tokens\/\d+\/fix$/)?.[0],
  };
}
