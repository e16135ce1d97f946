import { join } from "node:path";
import { defineConfig } from "vitest/config";

const root = join(import.meta.dirname, "../..");

// Apart from `npm test`, because it needs nginx, fcgiwrap, Caddy and Git.
export default defineConfig({
  root,
  resolve: { alias: { "@": root } },
  test: { include: ["test/proxies/*.real.ts"], reporters: "dot", testTimeout: 120_000, hookTimeout: 120_000 },
});
