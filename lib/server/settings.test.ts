import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { readSettings, SETTING_NAMES } from "./settings";

test("the defaults listen on loopback and trust no proxy", () => {
  const settings = readSettings({ DATABASE_URL: "", PORT: " " });
  expect(settings).toMatchObject({
    host: "127.0.0.1",
    port: 3000,
    dataDir: resolve("data"),
    databaseUrl: undefined,
    tokenPrefix: "swpat_",
    maxLifetimeDays: 365,
    sampleApi: true,
    logLevel: "info",
  });
  expect(settings.trustedProxies.rules).toEqual([]);
});

test("flags take precedence, and values are tidied", () => {
  const env = { PORT: "1", SCOPEWRIGHT_DATA: "a", SCOPEWRIGHT_PUBLIC_URL: " HTTPS://Example.com:443/ " };
  expect(readSettings(env, { port: "2", data: "b" })).toMatchObject({
    port: 2,
    dataDir: resolve("b"),
    publicUrl: "https://example.com",
  });
});

test.each([
  ["PORT", "65536"],
  ["DATABASE_URL", "mysql://localhost/db"],
  ["SCOPEWRIGHT_PUBLIC_URL", "example.com"],
  ["SCOPEWRIGHT_PUBLIC_URL", "https://example.com/tokens"],
  ["SCOPEWRIGHT_TRUSTED_PROXIES", "10.0.0.0/33"],
  ["SCOPEWRIGHT_TRUSTED_PROXIES", "10.0.0.0/"],
  ["SCOPEWRIGHT_TRUSTED_PROXIES", "*"],
  ["SCOPEWRIGHT_SESSION_SECRET", "short"],
  ["SCOPEWRIGHT_TOKEN_PREFIX", "a,b"],
  ["SCOPEWRIGHT_MAX_LIFETIME_DAYS", "0"],
  ["SCOPEWRIGHT_SAMPLE_API", "maybe"],
  ["SCOPEWRIGHT_LOG_LEVEL", "loud"],
  ["SCOPEWRIGHT_MAX_LIFETIME", "30"],
])("%s=%s is refused by name", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(`\n  ${name} `);
});

test.each([
  [{ port: "x" }, "--port must be a whole number"],
  [{ config: "" }, "--config is empty"],
  [{ data: " " }, "--data is empty"],
])("the flag %j is refused by name", (flags, message) => {
  expect(() => readSettings({}, flags)).toThrow(message);
});

test("problems are listed together, without the secrets", () => {
  const read = () => readSettings({ DATABASE_URL: "pg://u:hunter2@db", SCOPEWRIGHT_SESSION_SECRET: "hunter2" });
  expect(read).toThrow(/DATABASE_URL.*SCOPEWRIGHT_SESSION_SECRET/s);
  expect(read).not.toThrow("hunter2");
});

test("docs/settings.md has a row for each setting, and for no other", () => {
  const page = readFileSync(new URL("../../docs/settings.md", import.meta.url), "utf8");
  expect([...page.matchAll(/^\| `([A-Z_]+)`/gm)].map(([, name]) => name).sort()).toEqual(SETTING_NAMES.toSorted());
});
