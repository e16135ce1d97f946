import type { TokenCheck } from "@/lib/api/calls/token-check";
import type { NeedsFile } from "@/lib/calls/needs-file";

const EXCESS = {
  unused: "no call needs it there",
  too_wide: "the calls need it in fewer places",
  legacy: "a legacy scope, which cannot be limited to these calls",
};

/** A needs file is someone else's text, and must not steer the terminal. */
const plain = (line: string): string => line.replace(/\p{Cc}+/gu, " ");

/** Each name once under its place. */
function byPlace(pairs: readonly (readonly [where: string, name: string])[]): string[] {
  const places = new Map<string, Set<string>>();
  for (const [where, name] of pairs) places.set(where, (places.get(where) ?? new Set<string>()).add(name));
  return [...places].map(([where, names]) => `  on ${where}: ${[...names].sort().join(", ")}`);
}

export function reportOf({ calls, excess, guessed, unmatched, sufficient }: TokenCheck, needs: NeedsFile): string {
  const indented = (line: string): string => `         ${line}`;
  const whyOf = (line: number): string[] =>
    [needs.calls[line - 1]?.why ?? []].flat().map((why) => indented(`why: ${why}`));
  const verdicts = [
    ...calls.map(({ line, call, problems, notes }) => ({
      line,
      text: [
        `${problems.length === 0 ? "ok      " : "REFUSED "} ${call}`,
        ...problems.map(({ missing, where, reason, detail }) =>
          indented(missing.length > 0 ? `lacks ${missing.join(", ")} on ${where}` : `${reason}: ${detail}`),
        ),
        ...(problems.length > 0 ? whyOf(line) : []),
        ...notes.map((note) => indented(`note: ${note}`)),
      ],
    })),
    ...unmatched.map(({ line, text, problem }) => ({
      line,
      text: [`UNKNOWN  ${text}`, indented(`call ${line}: ${problem}`)],
    })),
  ].sort((a, b) => a.line - b.line);
  const lacks = byPlace(
    calls.flatMap(({ problems }) =>
      problems.flatMap(({ missing, where }) => missing.map((name) => [where, name] as const)),
    ),
  );
  const guesses = guessed.map(({ placeholder, places }) =>
    places.length > 0
      ? `Took :${placeholder} to lie at or in ${places.join(", ")}. To check one place, add --place ${placeholder}=PATH.`
      : `No role was checked for :${placeholder}. To check one place, add --place ${placeholder}=PATH.`,
  );
  const sections = [
    verdicts.flatMap(({ text }) => text),
    guesses,
    lacks.length > 0 ? ["It lacks:", ...lacks] : [],
    excess.length > 0
      ? [
          "It holds in excess:",
          ...excess.map(
            ({ permission, where, kind }) =>
              `  ${permission} ${kind === "legacy" ? "" : "on "}${where}: ${EXCESS[kind]}`,
          ),
        ]
      : [],
    sufficient ? [`The token passes every call${excess.length > 0 ? "." : ", and holds nothing more."}`] : [],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(plain).join("\n"))
    .join("\n\n");
}
