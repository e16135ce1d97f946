import { parseTemplate } from "@/lib/catalog/apis/template";
import type { PathTemplate, TemplatePart } from "@/lib/catalog/apis/types";
import type { Endpoint } from "./read-openapi";

/** An endpoint whose path is in the form that apis/ takes. */
export interface Mapped extends Endpoint {
  readonly query: Readonly<Record<string, string>>;
  /** With the base path. */
  readonly template: PathTemplate;
  /** Those of the path itself, less leading ones such as /api/v1. */
  readonly parts: readonly TemplatePart[];
}

const PREFIX = /^(api|apis|rest|public|v?\d+(\.\d+)*((alpha|beta)\d*)?)$/i;

/** `{+path}`, `{path+}`, `{*path}`, `{id:\d+}` and `{pet id}` are all seen in the wild. */
function parameterOf(inside: string, { longParams }: Endpoint, isLast: boolean): string {
  const name = inside.replace(/[:=].*/, "");
  const plain = name.replace(/^[+*]+|[+*]+$/g, "");
  const isLong = isLast && (plain !== name || longParams.includes(name));
  return plain.replace(/[^\w.-]/g, "_").replace(/^(?![A-Za-z_])/, "_") + (isLong ? "*" : "");
}

function segmentOf(segment: string, endpoint: Endpoint, isLast: boolean): string {
  const braced = segment.replace(/^:(\w+)/, "{$1}").replace(/\{\{([^{}]*)\}\}/g, "{$1}");
  const [, prefix, inside, suffix] = /^([^{}]*)\{(.*)\}([^{}]*)$/.exec(braced) ?? [];
  if (inside === undefined) return braced;
  // `{base}...{head}` becomes one parameter, since a segment can hold only one.
  return `${prefix}{${parameterOf(inside.replace(/\}[^{}]*\{/g, "_and_"), endpoint, isLast)}}${suffix}`;
}

/** Or why it cannot be declared. */
export function mapEndpoint(endpoint: Endpoint): Mapped | string {
  const [, bare = "", search = ""] =
    /^([^?#]*)(?:\?([^#]*))?/.exec(endpoint.path.trim().replace(/\{[?&][^{}]*\}/g, "")) ?? [];
  const segments = bare.replace(/^\//, "").split("/");
  const path = `/${segments.map((each, i) => segmentOf(each, endpoint, i === segments.length - 1)).join("/")}`;
  const template = parseTemplate(endpoint.basePath + path);
  if (typeof template === "string") return `its path ${template}`;

  const conditions = [...new URLSearchParams(search)].filter(([name, value]) => name && value && !value.includes("{"));
  const own = template.parts.slice(endpoint.basePath.split("/").length - 1);
  const start = own.findIndex(({ prefix, param }) => param !== null || !PREFIX.test(prefix));
  return {
    ...endpoint,
    path,
    query: Object.fromEntries(conditions),
    template,
    parts: start < 0 ? [] : own.slice(start),
  };
}
