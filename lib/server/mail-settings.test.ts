import { expect, test } from "vitest";
import { readSettings } from "./settings";

const MAIL = {
  SCOPEWRIGHT_SMTP_URL: "smtp://mailer:hunter2@127.0.0.1:587",
  SCOPEWRIGHT_MAIL_FROM: "Tokens <tokens@example.com>",
};

test("mail is off until it is set", () => {
  expect(readSettings({}).mail).toBeUndefined();
  expect(readSettings(MAIL).mail).toEqual({ smtpUrl: MAIL.SCOPEWRIGHT_SMTP_URL, from: MAIL.SCOPEWRIGHT_MAIL_FROM });
});

test.each([
  [{ SCOPEWRIGHT_MAIL_FROM: "" }, "SCOPEWRIGHT_MAIL_FROM is needed"],
  [{ SCOPEWRIGHT_MAIL_FROM: "tokens" }, "SCOPEWRIGHT_MAIL_FROM must be an email address"],
  [{ SCOPEWRIGHT_SMTP_URL: "127.0.0.1:587" }, "SCOPEWRIGHT_SMTP_URL must look like"],
])("%j stops the start", (changes, message) => {
  expect(() => readSettings({ ...MAIL, ...changes })).toThrow(message);
});
