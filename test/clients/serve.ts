import { once } from "node:events";
import { serve } from "@hono/node-server";
import { createApi } from "@/lib/api/app";
import { startApp } from "@/test/support/app";

/** The API on a loopback port and the real clock, with sample data and an admin's token. */
export async function serveApi() {
  const app = await startApp();
  app.clock.now = new Date();
  await app.import(
    {
      users: [{ username: "root", admin: true }, { username: "dev" }],
      groups: [{ path: "acme", members: { dev: "owner" } }],
      projects: [{ path: "acme/api" }, { path: "acme/web" }],
    },
    { sampleData: true },
  );
  const api = createApi({ ...app.services, clock: () => new Date() });
  const server = serve({
    fetch: (request, { incoming }) => api.fetch(request, { socketAddress: incoming.socket.remoteAddress }),
    hostname: "127.0.0.1",
    port: 0,
    overrideGlobalObjects: false,
  });
  await once(server, "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    adminToken: await app.token("root", "api,sudo"),
    async close() {
      server.close();
      server.closeAllConnections();
      await app.close();
    },
  };
}
