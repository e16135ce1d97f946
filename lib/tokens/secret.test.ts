import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { digestOf, generateSecret, isWellFormed } from "./secret";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const numberIn = (text) => [...text].reduce((sum, digit) => sum * 62n + BigInt(DIGITS.indexOf(digit)), 0n);
const secrets = Array.from({ length: 500 }, () => generateSecret("swpat_"));

test("a secret is the prefix, 43 digits and the CRC32 of both, in base 62", () => {
  for (const secret of secrets) {
    expect(secret).toMatch(/^swpat_[0-9A-Za-z]{49}$/);
    expect(numberIn(secret.slice(-6))).toBe(BigInt(crc32(secret.slice(0, -6))));
    expect(isWellFormed(secret)).toBe(true);
  }
});

test("each of the 256 bits varies", () => {
  const values = secrets.map((secret) => numberIn(secret.slice(6, -6)));
  expect(new Set(values).size).toBe(secrets.length);
  for (let bit = 0n; bit < 256n; bit++) expect(new Set(values.map((value) => (value >> bit) & 1n)).size).toBe(2);
});

test("any one mistyped character, and any cut, is noticed", () => {
  const [secret] = secrets;
  for (let i = 0; i < secret.length; i++) {
    expect(isWellFormed(secret.slice(0, i) + (secret[i] === "a" ? "b" : "a") + secret.slice(i + 1))).toBe(false);
    expect(isWellFormed(secret.slice(0, i))).toBe(false);
  }
});

test.each(["x", "acme-", "a".repeat(20)])("a secret with the prefix %s is well formed", (prefix) => {
  expect(isWellFormed(generateSecret(prefix))).toBe(true);
});

test("the digest is SHA-256", () => {
  expect(digestOf("abc")).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
});
