import type { YAMLException } from "js-yaml";
import type { FileFault } from "./unreadable-file";

// The parser's own reasons are never shown: some quote the input, and an unquoted password that starts
// with * or ! is exactly what they would quote.
const CAUSES: readonly (readonly [reason: RegExp, cause: string, fix: string])[] = [
  [/^duplicated mapping key/, "a key appears twice", "Keep one of the two."],
  [
    /^(unidentified alias|recursive alias|name of an alias|alias node)/,
    "a value starts with * but names no earlier anchor",
    "Put the value in quotes, or define the anchor above it.",
  ],
  [/\btag\b/, "a value starts with ! but is not a supported tag", "Put the value in quotes, or remove the tag."],
  [/^tab characters/, "a tab is used to indent", "Indent with spaces."],
  [/^merge keys exceeded|^abnormal merge/, "there are too many << merges", "Write the values out instead."],
  [/^cannot merge/, "<< is given something other than a mapping", "Merge only anchors of key: value mappings."],
  [/^nesting exceeded/, "it nests too deeply", "Flatten the structure."],
  [/non-printable|valid JSON character/, "there is a control character", "Delete it, or retype the line."],
  [
    /escape sequence|hexadecimal/,
    "a backslash starts an unknown escape",
    "Use single quotes, or double the backslash.",
  ],
  [/quoted scalar/, "a quote is never closed", "Add the closing quote."],
  [/flow collection|found ','/, "a [ ] or { } list is malformed", "Check its commas and its closing bracket."],
  [
    /^deficient indentation/,
    "a quote or bracket from an earlier line is still open",
    "Close it, or indent the lines that continue it.",
  ],
  [
    /indentation/,
    "the indentation is wrong, or a value holds an unquoted colon",
    'Line the entry up with its neighbours, and quote any value that contains ": " or starts with punctuation.',
  ],
];

export function yamlFault(error: YAMLException, text: string): FileFault {
  const pasted = pastingFault(text);
  if (pasted) return pasted;
  const [, cause, fix] = CAUSES.find(([reason]) => reason.test(error.reason)) ?? [
    undefined,
    "the syntax is wrong",
    'Check that line and the one above: write entries as "key: value", and quote values that hold punctuation.',
  ];
  const place = error.mark ? ` at line ${error.mark.line + 1}, column ${error.mark.column + 1}` : "";
  return { problem: `Invalid YAML${place}: ${cause}.`, fix };
}

// Left by copying from a web page or a merge. The parser trips over these lines away from the cause.
const PASTING_CAUSES: readonly (readonly [line: RegExp, cause: string, fix: string])[] = [
  [/^```/m, "there is a Markdown code fence", "Delete the lines of backticks."],
  [/^<{7} /m, "there is a merge conflict", "Resolve it, and delete the conflict markers."],
  [
    /^ *(?:-|(?:- )?[\w.-]+:)?\u00A0/m,
    "a no-break space stands where a space is needed",
    "Retype the spaces on that line.",
  ],
];

function pastingFault(text: string): FileFault | undefined {
  for (const [line, cause, fix] of PASTING_CAUSES) {
    const index = text.search(line);
    if (index >= 0)
      return { problem: `Invalid YAML at line ${text.slice(0, index).split("\n").length}: ${cause}.`, fix };
  }
  return undefined;
}
