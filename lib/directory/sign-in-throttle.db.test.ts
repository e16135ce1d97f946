import { expect, test } from "vitest";
import { sharedApp } from "@/test/support/team";
import { countAttempt, forgiveAttempt } from "./sign-in-throttle";

const app = sharedApp({ directory: null });
const count = (account, address) =>
  countAttempt(app.db, { account, address }, app.clock.now).then(
    () => "counted",
    (error) => error.code,
  );

test("one address gets 50 failures over all accounts, and a success does not reset them", async () => {
  for (let i = 0; i < 49; i++) await count(`user${i}`, "192.0.2.1");
  await count("own", "192.0.2.1");
  await forgiveAttempt(app.db, { account: "own", address: "192.0.2.1" });
  expect([await count("a", "192.0.2.1"), await count("b", "192.0.2.1")]).toEqual(["counted", "rate_limited"]);
});

test("one account gets 50 failures over all addresses", async () => {
  for (let i = 0; i < 49; i++) await count("dev", `198.51.100.${i}`);
  expect([await count("dev", "192.0.2.2"), await count("dev", "192.0.2.3")]).toEqual(["counted", "rate_limited"]);
});

test("one address cannot lock an account's owner out", async () => {
  for (let i = 0; i < 60; i++) await count("eve", "192.0.2.4");
  expect(await count("eve", "192.0.2.5")).toBe("counted");
});
