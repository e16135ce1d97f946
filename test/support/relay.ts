import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Stands between the app and a test's own PostgreSQL server, so that the test can break the connection. */
export async function startRelay(databaseUrl) {
  const url = new URL(databaseUrl);
  const serverPort = Number(url.port);
  const sockets = new Set();
  const links = new Set();
  let fatalText = "";
  let stallText = "";
  let stalled = false;

  function stall() {
    stalled = true;
    for (const link of links) link.silent = true;
  }

  // Half open, or a silent link would still answer a goodbye.
  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    const link = { silent: stalled };
    links.add(link);
    sockets.add(client.on("error", () => {}));
    if (stalled) return client.resume();
    const upstream = connect({ port: serverPort, host: "127.0.0.1", noDelay: true });
    sockets.add(upstream.on("error", () => {}));
    const close = () => link.silent || [client.destroy(), upstream.destroy()];
    for (const socket of [client, upstream]) socket.on("end", close).on("close", close);
    client.on("data", (bytes) => {
      if (stallText && bytes.includes(stallText)) stall();
      if (fatalText && bytes.includes(fatalText)) client.destroy();
      else if (!link.silent) upstream.write(bytes);
    });
    upstream.on("data", (bytes) => link.silent || client.write(bytes));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = server.address().port;
  return {
    url: url.href,
    /** Cuts each connection on which the app sends this text; with "", stops cutting. */
    cutOn(text) {
      fatalText = text;
    },
    /** Once the app sends this text, every connection goes silent for good, and neither end is told. */
    stallOn(text) {
      stallText = text;
    },
    stall,
    isStalled: () => stalled,
    /** New connections work again, as after a fail-over. */
    unstall() {
      [stalled, stallText] = [false, ""];
    },
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
    resume: () => once(server.listen(Number(url.port), "127.0.0.1"), "listening"),
  };
}
