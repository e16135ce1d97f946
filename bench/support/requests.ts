import { load, type Measured } from "./load";
import { randomBelow } from "./random";
import { factsOf, type Size, secretOf } from "./seed";
import type { Server } from "./server";

const HEAD = "HTTP/1.1\r\nHost: 127.0.0.1\r\n";

function check(size: Size, token: number): string {
  const body = `{"permissions":["read_job"],"boundary":{"type":"project","id":${factsOf(size, token).project}}}`;
  const type = `Content-Type: application/json\r\nContent-Length: ${body.length}`;
  return `POST /api/v1/check ${HEAD}Authorization: Bearer ${secretOf(token)}\r\n${type}\r\n\r\n${body}`;
}

function forwardAuth(size: Size, token: number): string {
  const target = `/${factsOf(size, token).projectPath}.git/info/refs?service=git-upload-pack`;
  const original = `X-Original-Method: GET\r\nX-Original-URI: ${target}`;
  return `GET /api/v1/forward-auth/git ${HEAD}Authorization: Bearer ${secretOf(token)}\r\n${original}\r\n\r\n`;
}

const KINDS = {
  health: { request: () => `GET /api/health ${HEAD}\r\n`, expected: '"ok"' },
  check: { request: check, expected: '"allowed":true' },
  forwardAuth: { request: forwardAuth, expected: "X-Scopewright-Boundary: project" },
};

/** Calls with tokens picked at random from `inUse` of them, which are spread evenly over all. */
export function traffic(server: Server, kind: keyof typeof KINDS, size: Size, inUse = size.tokens) {
  const { request, expected } = KINDS[kind];
  // Made beforehand, so that the cores go to the server.
  const below = randomBelow(inUse);
  const step = size.tokens / inUse;
  const requests = Array.from({ length: inUse }, (_, i) =>
    Buffer.from(request(size, i * step + below(step) + 1), "latin1"),
  );
  const next = (): Buffer => requests[below(inUse)] as Buffer;
  return (seconds: number, connections = 10): Promise<Measured> =>
    load({ url: server.url, connections, seconds, next, expected });
}

/** Makes the server write what it has counted, as it does before it shows the inventory, so that the next turn is not slowed. */
export async function settle({ url }: Server): Promise<void> {
  const response = await fetch(`${url}/api/v1/admin/tokens?per_page=1`, { headers: { "PRIVATE-TOKEN": secretOf(0) } });
  if (!response.ok) throw new Error(`The inventory answered ${response.status}.`);
  await response.text();
}
