import { say } from "@/components/words/say";

interface Refusal {
  readonly message?: string;
  readonly error?: string;
  readonly error_description?: string;
  /** In the installation's own words already. */
  readonly detail?: string;
  readonly field?: string;
  readonly reason?: string;
}

export class RequestError extends Error {
  readonly field?: string;
  readonly reason?: string;

  /** `status` is 0 when no reply came. */
  constructor(
    readonly status: number,
    refusal: Refusal,
    options?: ErrorOptions,
  ) {
    super(
      refusal.detail ??
        refusal.error_description ??
        say(refusal.message ?? refusal.error ?? `The server answered ${status}.`),
      options,
    );
    this.field = refusal.field;
    this.reason = refusal.reason;
  }
}

interface Options {
  readonly method?: string;
  readonly body?: object;
  readonly signal?: AbortSignal;
}

/** Calls this server's API as the signed-in person. Anything but a success is a `RequestError`. */
export async function request(path: string, { method = "GET", body, signal }: Options = {}): Promise<Response> {
  const json = body && { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, { method, signal, ...json }).catch((cause: unknown) => {
    throw new RequestError(
      0,
      { message: "The server did not answer. Check your connection, then try again." },
      { cause },
    );
  });
  if (response.ok) return response;
  throw new RequestError(response.status, await response.json().catch(() => ({})));
}

export const requestJson = async <T>(path: string, options?: Options): Promise<T> =>
  (await request(path, options)).json();
