// ${{ a.b }}, {{a}}, ${A}, $env:A, $A, {a}, <a>, and %A% where it cannot be a percent escape.
const VARIABLE =
  /\$?\{\{([^{}]{1,60})\}\}|\$?\{([^{}"]{1,60})\}|\$(?:env:)?(\w{1,60})|<([^<>]{1,60})>|(?<=^|[/=])%([A-Za-z_]\w{1,60})%(?=$|[/?&])/gi;

/** Writes every kind of variable as `${name}`, which holds no space, slash or question mark. */
export const withPlainVariables = (text: string): string =>
  text.replace(VARIABLE, (...match: unknown[]) => {
    const written = String(match.slice(1, 6).find((group) => group !== undefined));
    const [name = ""] = written.trim().split(/:[-?=]/);
    return `\${${name.replace(/^.*[.:]/, "").replace(/\W+/g, "_") || "value"}}`;
  });

/** `:name` for text that holds a variable, however it is spelled. Other text is left as it is. */
export function asPlaceholder(text: string): string {
  const plain = withPlainVariables(text);
  const [, name] = plain.match(/\$\{(\w+)\}/) ?? [];
  // An ending such as `.git` can be part of the operation's path.
  return name ? `:${name}${plain.match(/\}(\.\w{1,10})$/)?.[1] ?? ""}` : text;
}

/** Of `:project`, and of `:org/:project`. */
export const placeholderName = (value: unknown): string | undefined =>
  typeof value === "string" ? [...value.matchAll(/(?:^|\/):(\w{1,60})/g)].at(-1)?.[1] : undefined;
