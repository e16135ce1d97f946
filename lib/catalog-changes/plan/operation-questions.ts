import { BOUNDARY_TYPES, type BoundaryType } from "@/lib/catalog/types";
import type { Direction, Need, Operation, Question } from "./types";

type Pair = readonly [before: BoundaryType, after: BoundaryType, only?: Direction];

const needOf = ({ skip, permissions }: Operation, type: BoundaryType): Need => ({
  requirement: skip ? { skipFor: skip } : { permissions },
  type,
});

/** A skip has no boundary, so any one will do. */
const typesOf = ({ boundaryTypes }: Operation, other?: Operation): readonly BoundaryType[] =>
  [boundaryTypes, other?.boundaryTypes ?? []].find((types) => types.length > 0) ?? ["user"];

const about = ({ name }: Operation) => ({ about: "operation", name }) as const;

/** Whoever can call it afterwards gains. */
export const askGained = (now: Operation, types = typesOf(now)): Question[] =>
  types.map((type) => ({ ...about(now), before: null, after: needOf(now, type) }));

/** Whoever could call it loses. */
export const askLost = (old: Operation, types = typesOf(old)): Question[] =>
  types.map((type) => ({ ...about(old), before: needOf(old, type), after: null }));

/** The same requests, judged by one declaration before and by another after. */
export function askMoved(old: Operation, now: Operation, only?: Direction): Question[] {
  const [was, is] = [typesOf(old, now), typesOf(now, old)];
  const left = was.filter((type) => !is.includes(type));
  const entered = is.filter((type) => !was.includes(type));
  const kept = was.filter((type) => is.includes(type));
  const isMove = left.length > 0 && entered.length > 0;
  const comesFirst = (a: BoundaryType, b: BoundaryType): boolean =>
    BOUNDARY_TYPES.indexOf(a) < BOUNDARY_TYPES.indexOf(b);
  const pairs: Pair[] = [
    ...kept.map((type): Pair => [type, type]),
    ...left.flatMap((from) => entered.map((to): Pair => [from, to])),
    // The first type that resolves decides, so one that goes hands its requests down, and one that comes takes some.
    ...left.flatMap((from) => kept.filter((to) => comesFirst(from, to)).map((to): Pair => [from, to, "gains"])),
    ...entered.flatMap((to) => kept.filter((from) => comesFirst(to, from)).map((from): Pair => [from, to, "loses"])),
  ];
  const questions: Question[] = [
    ...pairs.map(([from, to, only]) => ({ ...about(old), before: needOf(old, from), after: needOf(now, to), only })),
    ...(isMove ? [] : [...askLost(old, left).map(losses), ...askGained(now, entered).map(gains)]),
  ];
  return only ? questions.filter((each) => (each.only ?? only) === only).map((each) => ({ ...each, only })) : questions;
}

const losses = (question: Question): Question => ({ ...question, only: "loses" });
const gains = (question: Question): Question => ({ ...question, only: "gains" });
