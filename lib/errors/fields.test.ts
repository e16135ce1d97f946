import { expect, test } from "vitest";
import { boolean, day, instant, list, wholeNumber } from "./fields";
import { tryParse } from "./parse";

const fields = { boolean, day, instant, wholeNumber, numbers: list(wholeNumber) };

test.each([
  ["boolean", "TRUE", true],
  ["boolean", 0, false],
  ["wholeNumber", " 12 ", 12],
  ["numbers", "1, 2,", [1, 2]],
  ["instant", "2030-01-02T03:04:05", new Date("2030-01-02T03:04:05Z")],
  ["day", "2030-01-02T01:00:00+02:00", "2030-01-01"],
])("%s reads %j", (name, input, value) => {
  expect(tryParse(fields[name], input)).toEqual({ value });
});

test.each(Object.keys(fields))("%s refuses other shapes, and never throws", (name) => {
  for (const input of [{ toString: 1 }, ["true"], -1, 1.5, "1e3"]) {
    expect(tryParse(fields[name], input), JSON.stringify(input)).toHaveProperty("problems");
  }
});
