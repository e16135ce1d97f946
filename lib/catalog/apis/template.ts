import type { PathTemplate, TemplatePart } from "./types";

const PART = /^([^{}]*)(?:\{([A-Za-z_][\w.-]*)(\*?)\}([^{}]*))?$/;
const NEVER_MATCHES = /[%;\\?#*\s\p{Cc}\p{Cs}]/u;

export const PLACEHOLDER = /\{([^{}]*)\}/g;

/** The template, or what is wrong with it. */
export function parseTemplate(path: string): PathTemplate | string {
  if (!path.startsWith("/")) return "does not start with /";
  const trailingSlash = path.endsWith("/");
  const parts: TemplatePart[] = [];
  for (const segment of path.split("/").slice(1, trailingSlash ? -1 : undefined)) {
    const match = PART.exec(segment);
    if (!match) return `has the segment "${segment}", which is neither a literal nor one {parameter}`;
    const [, prefix = "", param = null, star, suffix = ""] = match;
    if (param === null && /^\.*$/.test(prefix)) return "has an empty segment or a dot segment";
    if (/^:\w/.test(segment)) return `has "${segment}" where {${segment.slice(1)}} is meant`;
    const [odd] = NEVER_MATCHES.exec(prefix + suffix) ?? [];
    if (odd) return `holds ${JSON.stringify(odd)} outside a parameter`;
    if (param !== null && parts.some((part) => part.param === param)) return `has {${param}} twice`;
    if (star && parts.some((part) => part.many)) return "has two wildcards";
    parts.push({ prefix, param, suffix, many: star === "*" });
  }
  return { parts, trailingSlash };
}

export const paramsOf = ({ parts }: PathTemplate): string[] => parts.flatMap((part) => part.param ?? []);

/** Equal for templates that fit the same paths, whatever they call their parameters. */
export function shapeOf({ parts, trailingSlash }: PathTemplate): string {
  const shapes = parts.map(({ prefix, param, suffix, many }) =>
    param ? `${prefix}{${many ? "*" : ""}}${suffix}` : prefix,
  );
  return `/${shapes.join("/")}${trailingSlash && parts.length > 0 ? "/" : ""}`;
}
