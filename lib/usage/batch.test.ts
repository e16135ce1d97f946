import { expect, test } from "vitest";
import { Batch } from "./batch";

test("a full batch keeps each token's newest calls, and still counts them all", () => {
  const batch = new Batch(3);
  const use = { key: "k", kind: "call", operation: "o", permissions: [], outcome: "allowed" };
  [1, 1, 1, 1, 2, 1, 2].forEach((lineageId, ms) => {
    const call = { lineageId, tokenId: lineageId, at: new Date(ms), address: null, sudo: false };
    batch.addUse(call, use);
    batch.addCall(call, use);
  });
  expect(Array.from(batch.recent(), ({ lineageId, ms }) => `${lineageId}@${ms}`)).toEqual(["1@2", "1@3", "1@5", "2@6"]);
  expect(Array.from(batch.tallies.values(), ({ count, calls }) => [count, calls])).toEqual([
    [5, 5],
    [2, 2],
  ]);
});
