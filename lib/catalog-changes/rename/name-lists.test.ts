import fc from "fast-check";
import { expect, test } from "vitest";
import { renameLists, restoreLists, scopeKey } from "./name-lists";

const HOLDS = { old: ["x", "y"], a: ["x"], b: ["y"], whole: ["x", "y"], other: ["z"] };
const SPLIT = { from: "old", to: ["a", "b"] };
const changes = fc.constantFrom(SPLIT, { from: "old", to: ["whole"] }, { from: "old", to: ["old", "b"] });

const scope = (tokenId, place, names) => ({ kind: "scope", key: scopeKey(tokenId, place), tokenId, place, names });
const lineageOf = ([first, second, seen, struck]) => [
  scope(1, "7", first),
  scope(1, "user", second),
  { kind: "seen", key: "seen", names: seen },
  { kind: "struck", key: "struck", names: struck },
];
const names = fc.subarray(Object.keys(HOLDS).sort());
const lineages = fc.tuple(names, names, names, names).map(lineageOf);
const applied = (lists, { rewrites }) =>
  lists.map((list) => ({ ...list, names: rewrites.get(list.key) ?? list.names }));
const meaning = (lists) => lists.map(({ names }) => [...new Set(names.flatMap((name) => HOLDS[name]))].sort());
const check = (property) => fc.assert(property, { seed: 7, numRuns: 500 });

test("a rename keeps each list's meaning, needs no second pass, and is undone exactly", () => {
  check(
    fc.property(lineages, changes, (before, change) => {
      const renaming = renameLists(before, change);
      const after = applied(before, renaming);
      expect(meaning(after)).toEqual(meaning(before));
      expect(renameLists(after, change).rewrites.size).toBe(0);
      expect(applied(after, restoreLists(after, change, renaming.undo))).toEqual(before);
    }),
  );
});

test("whatever has been edited since, a reversal changes no list's meaning", () => {
  check(
    fc.property(lineages, lineages, changes, (before, edited, change) => {
      const { undo } = renameLists(before, change);
      expect(meaning(applied(edited, restoreLists(edited, change, undo)))).toEqual(meaning(edited));
    }),
  );
});

test("a successor goes back as its predecessor does, keeping the new name that it had before", () => {
  const before = [scope(1, "7", ["a", "old"]), scope(1, "user", ["a", "b"])];
  const renaming = renameLists(before, SPLIT);
  const rotated = [...applied(before, renaming), scope(5, "7", ["a", "b"]), scope(5, "user", ["a", "b"])];
  const restored = applied(rotated, restoreLists(rotated, SPLIT, renaming.undo));
  expect(restored.map((list) => list.names.join())).toEqual(["a,old", "a,b", "a,old", "a,b"]);
});

test.each([
  ["a scope that has given up a part", [["a"], [], ["a"], []]],
  ["a token of which a part was struck", [["a", "b"], [], ["a"], ["b"]]],
])("%s keeps the new names", (_, now) => {
  const { undo } = renameLists(lineageOf([["old"], [], ["old"], []]), SPLIT);
  expect(restoreLists(lineageOf(now), SPLIT, undo)).toEqual({ rewrites: new Map(), whole: false });
});
