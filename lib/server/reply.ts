import type { ServerResponse } from "node:http";

/** A JSON reply from the server itself, which never reached the API or the pages. */
export function reply(response: ServerResponse, status: number, body: object, headers: object = {}): void {
  const text = JSON.stringify(body);
  response
    .writeHead(status, {
      "Content-Type": "application/json",
      "Content-Length": Buffer.byteLength(text),
      "Cache-Control": "no-store",
      ...(status === 503 && { "Retry-After": "5" }),
      ...headers,
    })
    .end(text);
}
