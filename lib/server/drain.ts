import type { Server } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { Traffic } from "./traffic";

const DRAIN_MS = 5_000;
const POLL_MS = 50;

/** Takes no new connection, and waits for the requests under way. Returns how many had to be cut off. */
export async function drain(server: Server, traffic: Traffic): Promise<number> {
  traffic.stopping = true;
  let closed = false;
  server.close(() => {
    closed = true;
  });
  const deadline = performance.now() + DRAIN_MS;
  while ((!closed || traffic.size > 0) && performance.now() < deadline) {
    await sleep(POLL_MS);
    // A connection that was busy when the server closed would stay open after its reply.
    server.closeIdleConnections();
  }
  server.closeAllConnections();
  return traffic.size;
}
