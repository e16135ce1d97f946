import { once } from "node:events";
import { connect, createServer } from "node:net";

/** Stands between the app and a test's own PostgreSQL server, so that the test can break the connection. */
export async function startRelay(databaseUrl) {
  const url = new URL(databaseUrl);
  const serverPort = Number(url.port);
  const sockets = new Set();
  let fatalText = "";
  const server = createServer((client) => {
    const upstream = connect(serverPort, "127.0.0.1");
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on("error", () => {});
      socket.on("close", () => {
        client.destroy();
        upstream.destroy();
      });
    }
    client.on("data", (bytes) => (fatalText && bytes.includes(fatalText) ? client.destroy() : upstream.write(bytes)));
    upstream.pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.port = server.address().port;
  return {
    url: url.href,
    /** Cuts each connection on which the app sends this text; with "", stops cutting. */
    cutOn(text) {
      fatalText = text;
    },
    stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
    resume: () => once(server.listen(Number(url.port), "127.0.0.1"), "listening"),
  };
}
