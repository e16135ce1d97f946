import { expect, test } from "vitest";
import { addressAllowed, normalRange, rangesWithin } from "./addresses";

test.each([
  [" 192.0.2.1 ", "192.0.2.1"],
  ["192.0.2.1/32", "192.0.2.1"],
  ["192.0.2.77/24", "192.0.2.0/24"],
  ["2001:DB8:0:0::1/64", "2001:db8::/64"],
  ["::ffff:192.0.2.1", "192.0.2.1"],
  ["::ffff:c000:200/120", "192.0.2.0/24"],
  ["::192.0.2.1", "::c000:201"],
])("%s is stored as %s", (text, stored) => {
  expect(normalRange(text)).toBe(stored);
});

test.each(
  ["", "/8", "10", "10.1", "010.0.0.1", "0x0a.0.0.1", "10.0.0.256", "10.0.0.0/", "10.0.0.0/33", "10.0.0.0/-1"].concat([
    "::/129",
    "1::2::3",
    "fe80::1%eth0",
    "::ffff:010.0.0.1",
    "10.0.0.1:80",
    "10.0.0.*",
    "localhost",
  ]),
)("%j is refused", (text) => {
  expect(normalRange(text)).toBeNull();
});

test.each([
  [["10.1.0.0/16", "10.0.0.1"], ["10.0.0.0/8"], true],
  [["10.0.0.0/7"], ["10.0.0.0/8"], false],
  [["10.0.0.1", "11.0.0.1"], ["10.0.0.0/8"], false],
  [[], ["0.0.0.0/0"], false],
  [["::/0"], ["0.0.0.0/0"], false],
  [["10.0.0.1"], [], true],
])("%j within %j: %s", (inner, outer, expected) => {
  expect(rangesWithin(inner, outer)).toBe(expected);
});

test("a stored range that cannot be read admits nobody", () => {
  expect(addressAllowed("10.0.0.1", ["10.0.0.1/x"])).toBe(false);
});
