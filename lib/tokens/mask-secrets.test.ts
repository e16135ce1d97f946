import fc from "fast-check";
import { expect, test } from "vitest";
import { MASK, maskFields, maskSecrets } from "./mask-secrets";
import { digestOf, generateSecret } from "./secret";

const secret = generateSecret("swpat_");

test("a secret is masked with any prefix, among any text", () => {
  const anySecret = fc
    .tuple(fc.stringMatching(/^[\w-]{1,20}$/), fc.uint8Array({ minLength: 32, maxLength: 32 }))
    .map(([prefix, entropy]) => generateSecret(prefix, Buffer.from(entropy)));
  fc.assert(
    fc.property(fc.string(), anySecret, fc.string(), (before, one, after) => {
      expect(maskSecrets(`${before}${one} ${after}${one}`)).toBe(`${before}${MASK} ${after}${MASK}`);
    }),
    { seed: 9, numRuns: 300 },
  );
});

test.each([
  [`Bearer%20${secret}`, `Bearer%20${MASK}`],
  [`${secret}isMine`, `${MASK}isMine`],
  [secret + secret, MASK + MASK],
])("letters that touch it do not hide it: %#", (text, expected) => {
  expect(maskSecrets(text)).toBe(expected);
});

test("other long words are left alone", () => {
  const text = `${digestOf(secret)} ${"a".repeat(100_000)} ${secret.slice(0, 20)}`;
  expect(maskSecrets(text)).toBe(text);
});

test("only a request's own token and password fields keep a secret", () => {
  const kept = { token: secret, password: secret, current_password: secret };
  expect(maskFields({ ...kept, name: secret, [secret]: 1, variables: { token: secret, list: [secret, 2] } })).toEqual({
    ...kept,
    name: MASK,
    [MASK]: 1,
    variables: { token: MASK, list: [MASK, 2] },
  });
});
