import { once } from "node:events";
import { connect } from "node:net";

export interface Load {
  readonly url: string;
  readonly connections: number;
  readonly seconds: number;
  /** The next request, whole, as it goes over the wire. */
  readonly next: () => Buffer;
  /** A reply that lacks this text, or is no 200, ends the benchmark. */
  readonly expected: string;
}

export interface Measured {
  readonly seconds: number;
  readonly milliseconds: readonly number[];
}

function isWhole(reply: string): boolean {
  const headEnd = reply.indexOf("\r\n\r\n");
  if (headEnd < 0) return false;
  const length = /^content-length: (\d+)/im.exec(reply)?.[1];
  return length === undefined ? reply.endsWith("\r\n0\r\n\r\n") : reply.length >= headEnd + 4 + Number(length);
}

/**
 * Each connection sends its next request when the last is answered. This is on bare sockets because it shares the cores
 * with the server, and because the usual tools round a latency to whole milliseconds.
 */
export async function load({ url, connections, seconds, next, expected }: Load): Promise<Measured> {
  const { hostname, port } = new URL(url);
  const sockets = Array.from({ length: connections }, () =>
    connect({ host: hostname, port: Number(port), noDelay: true }),
  );
  await Promise.all(sockets.map((socket) => once(socket, "connect")));
  const milliseconds: number[] = [];
  const start = performance.now();
  const runs = sockets.map(
    (socket) =>
      new Promise<void>((resolve, reject) => {
        let [reply, sentAt] = ["", 0];
        const send = (): void => {
          const request = next();
          [reply, sentAt] = ["", performance.now()];
          socket.write(request);
        };
        socket.on("error", reject).on("end", () => reject(new Error("The server closed a connection.")));
        socket.setEncoding("latin1").on("data", (text: string) => {
          reply += text;
          if (!isWhole(reply)) return;
          const now = performance.now();
          milliseconds.push(now - sentAt);
          if (!reply.startsWith("HTTP/1.1 200") || !reply.includes(expected))
            reject(new Error(`A wrong reply:\n${reply}`));
          else if (now - start < seconds * 1000) send();
          else resolve();
        });
        send();
      }),
  );
  try {
    await Promise.all(runs);
  } finally {
    for (const socket of sockets) socket.destroy();
  }
  return { seconds: (performance.now() - start) / 1000, milliseconds };
}
