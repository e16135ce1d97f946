import type { BoundaryKey, TemplatePart } from "@/lib/catalog/apis/types";
import { AppError } from "@/lib/errors/app-error";
import { nounOf, setOf, wordsOf } from "./nouns";
import type { Mapped } from "./paths";

const GROUPS = setOf("account company enterprise group namespace org organisation organization team tenant");
const EITHER = setOf("project space workspace");
const PROJECTS = setOf("app application board bucket cluster database repo repository shop site store");
const OWNERS = setOf("owner user username");
const ID_WORDS = setOf("guid id pk sid uid uuid");
const NAME_WORDS = setOf("key name slug");
const LONG_FORMS: ReadonlyMap<string, string> = new Map([
  ["org", "organization"],
  ["repo", "repository"],
]);

/** The singular nouns of the collections that stand for groups and projects. */
export interface Tenancy {
  readonly group?: string;
  readonly project?: string;
}

export interface Boundary {
  readonly type: "group" | "project";
  readonly noun: string;
  readonly by: BoundaryKey;
  readonly params: readonly string[];
  /** How many parts of the path name it. */
  readonly length: number;
}

/** `/orgs/{org}`, `/repos/{owner}/{repo}`, or a bare `/{org}`. */
interface Step {
  readonly noun: string;
  readonly params: readonly string[];
  readonly end: number;
}

export function collectionNoun(text: string): string {
  const noun = nounOf(wordsOf(text));
  return LONG_FORMS.get(noun) ?? noun;
}

const nounOfParam = (param: string): string =>
  collectionNoun(
    wordsOf(param)
      .filter((word) => !ID_WORDS.has(word) && !NAME_WORDS.has(word))
      .join(" "),
  );

/** One that is a wildcard, or was made from several, does not name one place. */
const paramOf = (part: TemplatePart | undefined): string | undefined =>
  part?.param && !part.many && !part.param.includes("_and_") ? part.param : undefined;

function stepAt(parts: readonly TemplatePart[], start: number): Step | undefined {
  const [first, second, third] = [0, 1, 2].map((offset) => paramOf(parts[start + offset]));
  if (first) return { noun: nounOfParam(first), params: [first], end: start + 1 };
  if (!second || parts[start]?.param !== null) return undefined;
  const noun = collectionNoun(parts[start]?.prefix ?? "");
  const holder = nounOfParam(second).split("_").at(-1) ?? "";
  return third && holder !== noun && [OWNERS, GROUPS, EITHER].some((nouns) => nouns.has(holder))
    ? { noun, params: [second, third], end: start + 3 }
    : { noun, params: [second], end: start + 2 };
}

function stepsOf({ parts }: Mapped): (Step | undefined)[] {
  const outer = stepAt(parts, 0);
  return [outer, outer && stepAt(parts, outer.end)];
}

function commonest(nouns: readonly (string | undefined)[], admits: (noun: string) => boolean): string | undefined {
  const counts = new Map<string, number>();
  for (const noun of nouns) if (noun && admits(noun)) counts.set(noun, (counts.get(noun) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** A collection with a name that we do not know, under which most of the API lies. */
function holderOfMost(endpoints: readonly Mapped[]): string | undefined {
  const holders = endpoints.map((each) => {
    const [outer, inner] = stepsOf(each);
    return inner && each.parts[0]?.param === null ? outer?.noun : undefined;
  });
  const noun = commonest(holders, (each) => !OWNERS.has(each));
  const below = endpoints.filter((each) => stepsOf(each)[0]?.noun === noun);
  return noun && below.length * 2 > endpoints.length ? noun : undefined;
}

/** `chosen` holds collections that the user named, as they stand in the paths. */
export function findTenancy(endpoints: readonly Mapped[], chosen: Tenancy): Tenancy {
  const steps = endpoints.map((each) => stepsOf(each).map((step) => step?.noun));
  const [ownGroup, ownProject] = [chosen.group, chosen.project].map((name) => name && collectionNoun(name));
  const isProject = (noun = ""): boolean => (ownProject ? noun === ownProject : PROJECTS.has(noun) || EITHER.has(noun));
  const outers = steps.map(([outer]) => outer).filter((noun) => noun !== ownProject);
  const holders = steps.map(([outer, inner]) => (isProject(inner) && inner !== outer ? outer : undefined));
  const group =
    ownGroup ?? commonest(outers, (noun) => GROUPS.has(noun)) ?? commonest(holders, (noun) => EITHER.has(noun));
  const candidates = steps.map(([outer, inner]) => (outer === group ? inner : outer));
  const project = commonest(candidates, (noun) => noun !== group && isProject(noun));

  if (chosen.group !== undefined && !outers.includes(ownGroup))
    throw new AppError("bad_parameter", `--group is ${chosen.group}, but no path starts with /${chosen.group}/{...}.`);
  if (chosen.project !== undefined && (!ownProject || project !== ownProject)) {
    const problem = `no path has /${chosen.project}/{...} at its start, or right after the group's part`;
    throw new AppError("bad_parameter", `--project is ${chosen.project}, but ${problem}.`);
  }
  return { group, project: project ?? (group ? undefined : holderOfMost(endpoints)) };
}

/** Only the start of a path counts: further on, a project is a thing that something else refers to. */
export function boundaryFinder(
  all: readonly Mapped[],
  { group, project }: Tenancy,
): (of: Mapped) => Boundary | undefined {
  // Some operations leave a parameter's type out, and all must agree.
  const declaredIds = new Set(all.flatMap(({ idParams }) => idParams));
  const isId = (param: string): boolean => declaredIds.has(param) || ID_WORDS.has(wordsOf(param).at(-1) ?? "");

  function named(type: Boundary["type"], { noun, params, end }: Step, above: readonly string[] = []): Boundary {
    const own = params.slice(-1);
    if (own.every(isId)) return { type, noun, by: "external_id", params: own, length: end };
    // A name is unique only within what holds it, and a project's path needs its group's.
    const full = [...above, ...params];
    const isPath = !full.some(isId) && (type === "group" || full.length > 1);
    return { type, noun, by: isPath ? "path" : "external_id", params: full, length: end };
  }

  return (endpoint) => {
    const [outer, inner] = stepsOf(endpoint);
    if (!outer || endpoint.unread) return undefined;
    if (outer.noun === project) return named("project", outer);
    if (outer.noun !== group) return undefined;
    const holdsProject = inner !== undefined && inner.noun === project && inner.params.length === 1;
    return holdsProject ? named("project", inner, outer.params) : named("group", outer);
  };
}
