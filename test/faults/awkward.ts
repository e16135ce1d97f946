import fc from "fast-check";

/** FUZZ=20 makes every fuzz test twenty times as long, and FUZZ_SEED takes it elsewhere. */
export const fuzzing = (runs) => ({
  seed: Number(process.env.FUZZ_SEED ?? 9),
  numRuns: Math.ceil(runs * Number(process.env.FUZZ ?? 1)),
});

export const AWKWARD_TEXTS = [
  ...["", " ", "\0", "a\0b", "%00", "%ZZ", "%", "%C0%AF", "\ud800", "\ufeff", "\r\nA: b", "\u202e", "ß İ 😀"],
  ...["'", '"', "\\", "a\\", "{", "{a,b}", "$1", "*", "(", "[", "_", ",", "/", "..", "a/../b", "a//b", "/a", "a/"],
  ...["__proto__", "constructor", "toString", "null", "true", "NaN", "self", "a".repeat(255), "é".repeat(3000)],
  ...["0", "-1", "1", "1.5", "1e3", "0x10", "２", "32768", "2147483647", "2147483648", "999999999999999"],
  ...["9007199254740993", "9".repeat(400), "1,2147483648"],
  ...["0000-01-01", "0001-01-01", "2030-02-30", "9999-12-31", "9999-12-31T23:59:59-23:59", "+275760-09-13"],
  ...["::ffff:1.2.3.4/0", "fe80::1%eth0", "0.0.0.0/33"],
];

export const AWKWARD_VALUES = [
  ...AWKWARD_TEXTS,
  ...[null, true, false, 0, -1, 0.5, 2 ** 15, 2 ** 31 - 1, 2 ** 31, 2 ** 53 - 1, -(2 ** 53 - 1), 1e308],
  ...[
    [],
    [null],
    [[]],
    [""],
    [2 ** 31],
    ["constructor"],
    {},
    [{}],
    { toString: 1 },
    JSON.parse('{"__proto__":{"a":1}}'),
  ],
];

export const awkwardText = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...AWKWARD_TEXTS) },
  fc.string({ unit: "binary" }),
);

/** A valid text, with a few pieces cut out, repeated, or replaced by something awkward or by one of `syntax`. */
export function damaged(texts, syntax = []) {
  const piece = syntax.length > 0 ? fc.oneof(awkwardText, fc.constantFrom(...syntax)) : awkwardText;
  const edit = fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(12), piece, fc.constantFrom(0, 1, 1, 1, 2, 200));
  return fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 4 })).map(([text, edits]) =>
    edits.reduce((soFar, [where, length, inserted, times]) => {
      const at = where % (soFar.length + 1);
      return soFar.slice(0, at) + inserted.repeat(inserted.length > 50 ? 1 : times) + soFar.slice(at + length);
    }, text),
  );
}

/** Addresses that look local, and that some browser or server would take to another site. */
export const AWAY = [
  "https://elsewhere.invalid/",
  "http:elsewhere.invalid",
  "javascript:alert(1)",
  "//elsewhere.invalid",
  "///elsewhere.invalid",
  "/\\elsewhere.invalid",
  "\\\\elsewhere.invalid",
  "/\t/elsewhere.invalid",
  "/\n\\elsewhere.invalid",
  " //elsewhere.invalid",
  "/.//elsewhere.invalid",
  "/a/..//elsewhere.invalid",
  "/%2e/\\elsewhere.invalid",
  "/%2Felsewhere.invalid",
  "/%5Celsewhere.invalid",
  "/%09/elsewhere.invalid",
  "//here.invalid//elsewhere.invalid",
  "/／elsewhere.invalid",
  "/tokens\r\nLocation: https://elsewhere.invalid",
];
