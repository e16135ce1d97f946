import { expect, test } from "vitest";
import { z } from "zod";
import { list } from "./fields";
import { parseInput } from "./parse";

const schema = z.object({ ids: z.array(z.int()).optional(), names: list(z.string()).optional() });

test("a small input has each of its problems named, and a large one its first", () => {
  expect(() => parseInput(schema, { ids: ["a", "b"] })).toThrow("ids[0] is invalid, ids[1] is invalid");
  expect(() => parseInput(schema, { ids: Array(70_000).fill("a") })).toThrow(/^ids\[0\] is invalid$/);
});

test("too many values are refused unread, at any depth", () => {
  const nested = JSON.parse("[".repeat(80_000) + "]".repeat(80_000));
  for (const ids of [Array(80_000).fill(1), nested])
    expect(() => parseInput(schema, { ids })).toThrow("more than the limit of 75000 values");
});

test("a list in one text is refused when it is too long, and never cut short", () => {
  expect(parseInput(schema, { names: "a,,".repeat(10_000) }).names).toHaveLength(10_000);
  expect(() => parseInput(schema, { names: "a,".repeat(500_000) })).toThrow("maximum is 10000");
});
