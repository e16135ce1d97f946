import fc from "fast-check";
import { expect, test } from "vitest";
import { AWAY, damaged, fuzzing } from "@/test/faults/awkward";
import { localPath } from "./local-path";

const ORIGIN = "https://tokens.example.com";

test("a page of this server is kept, with its query", () => {
  expect(localPath("/tokens/new?name=a%20b&scopes=api")).toBe("/tokens/new?name=a%20b&scopes=api");
});

test("nothing leads a browser to another site, or breaks out of a header", () => {
  const wanted = fc.oneof(
    fc.constantFrom(...AWAY),
    damaged(AWAY, ["/", "\\", "\t", "/.", "/..", "%2e", "@", ":", "#"]),
  );
  fc.assert(
    fc.property(wanted, (next) => {
      const path = localPath(next);
      expect(path).toMatch(/^\/[!-~]*$/);
      expect(new URL(path, ORIGIN).origin).toBe(ORIGIN);
    }),
    fuzzing(1000),
  );
});
