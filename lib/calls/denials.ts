import type { Collector } from "./collector";
import { isObject, type Json } from "./params";
import type { DenialCall, Origin } from "./types";

const TYPES = ["project", "group", "user", "instance"] as const;
const WORDING =
  /following (\w{4,8}) permissions: \[([^\]]{0,500})\]|token needs \[([^\]]{0,500})\] (?:on this|at the) (\w{4,8})/;

const textsIn = (...values: unknown[]): string => values.filter((value) => typeof value === "string").join(" ");

function add(into: Collector, origin: Origin, said: string, { missing, boundary }: Json): boolean {
  const [, restType, restTitles, graphqlTitles, graphqlType] = said.match(WORDING) ?? [];
  const named: unknown[] | undefined = Array.isArray(missing) ? missing : (restTitles ?? graphqlTitles)?.split(", ");
  if (!named?.length) return false;
  const wanted = new Set(named);
  const known = into.vocabulary.permissions.filter(({ name, title }) => wanted.has(name) || wanted.has(title));
  if (known.length < wanted.size) into.problem(origin, "A denial", "It names a permission that is not on offer here.");
  if (known.length === 0) return true;
  const { type, id } = isObject(boundary) ? boundary : ({} as Json);
  const call: DenialCall = {
    kind: "denial",
    missing: known.map(({ name }) => name),
    boundaryType: TYPES.find((each) => each === (type ?? restType ?? graphqlType)) ?? null,
    place: Number.isSafeInteger(id) ? String(id) : null,
  };
  into.call(origin, call);
  return true;
}

/** A denial's sentence, as a client prints it. */
export const readDenialText = (into: Collector, origin: Origin, text: string): boolean => add(into, origin, text, {});

/** The body of a REST or GraphQL denial. False when it is something else. */
export function readDenial(into: Collector, origin: Origin, body: Json): boolean {
  const errors = Array.isArray(body.errors) ? body.errors.filter(isObject) : [body];
  let isDenial = false;
  for (const error of errors) {
    const details = isObject(error.extensions) ? error.extensions : error;
    if (add(into, origin, textsIn(error.error_description, error.message), details)) isDenial = true;
    else if (typeof details.reason === "string" || error.error === "insufficient_scope") {
      into.problem(origin, "A denial", "It names no fine-grained permission. Paste the call that was refused instead.");
      isDenial = true;
    }
  }
  return isDenial;
}
