import { expect, test } from "vitest";
import { readSettings } from "./settings";

const WHOLE = {
  SCOPEWRIGHT_PUBLIC_URL: "https://tokens.example.com",
  SCOPEWRIGHT_OIDC_ISSUER: "https://id.example.com/realms/staff",
  SCOPEWRIGHT_OIDC_CLIENT_ID: "scopewright",
  SCOPEWRIGHT_OIDC_CLIENT_SECRET: "secret",
};

test("single sign-on is off until it is set up", () => {
  expect(readSettings({}).oidc).toBeUndefined();
  expect(readSettings(WHOLE).oidc).toMatchObject({ issuer: WHOLE.SCOPEWRIGHT_OIDC_ISSUER, name: "single sign-on" });
});

test.each(Object.keys(WHOLE))("it needs %s", (name) => {
  expect(() => readSettings({ ...WHOLE, [name]: "" })).toThrow(`${name} is needed for single sign-on`);
});

test.each([
  "id.example.com",
  "http://id.example.com",
  "http://localhost.example.com",
  "https://id.example.com/.well-known/openid-configuration",
])("%s is no issuer", (issuer) => {
  expect(() => readSettings({ ...WHOLE, SCOPEWRIGHT_OIDC_ISSUER: issuer })).toThrow("must be the provider's issuer");
});
