import { isDestructive } from "@/lib/catalog/actions";
import { shapeOf } from "@/lib/catalog/apis/template";
import { groupBy } from "@/lib/catalog/group-by";
import { AppError } from "@/lib/errors/app-error";
import { actingWord, deedOf } from "./actions";
import { type Boundary, boundaryFinder, findTenancy, type Tenancy } from "./boundaries";
import type { Guesses } from "./guesses";
import { nounOf, setOf } from "./nouns";
import { type Mapped, mapEndpoint } from "./paths";
import type { Endpoint } from "./read-openapi";

export const ROLES = ["viewer", "editor", "maintainer", "owner"] as const;

const SENSITIVE = setOf(`
  access acl admin apikey audit auth authorization billing certificate collaborator config configuration credential env
  grant hook impersonate internal invitation invite key member membership oauth owner password payout permission policy
  protection role saml scim secret session setting share sso team token transfer user variable webhook`);
const OWN_ACCOUNT = setOf("me my profile self user");
const MAX_NAME_CHARACTERS = 80;

export interface DraftOperation extends Mapped {
  /** Undefined on the instance. */
  readonly boundary: Boundary | undefined;
  readonly action: string;
  /** Of its raw permission. */
  readonly resource: string;
  /** Of the assignable permission that holds that. */
  readonly bundled: string;
  /** The lowest that has it, where it has a boundary. */
  readonly role: (typeof ROLES)[number];
}

export interface Draft {
  readonly tenancy: Tenancy;
  readonly operations: readonly DraftOperation[];
}

export const rawName = ({ action, resource }: DraftOperation): string => `${action}_${resource}`;
export const labelOf = ({ method, path }: Endpoint): string => `${method} ${path}`;

/** Equal for operations that a router might not tell apart. */
export const routeKey = ({ method, template }: Mapped): string =>
  `${method} ${shapeOf({ ...template, trailingSlash: false }).toLowerCase()}`;

function resourceOf(nouns: readonly string[]): string {
  const words = nouns.join("_").slice(0, MAX_NAME_CHARACTERS).split("_").filter(Boolean);
  return nounOf(words.filter((word, i) => word !== words[i - 1]));
}

function draftOperation(endpoint: Mapped, boundary: Boundary | undefined, tenancy: Tenancy): DraftOperation {
  const deed = deedOf(endpoint, endpoint.parts.slice(boundary?.length), boundary?.noun);
  const { action, nouns } = endpoint.unread ? { action: "call", nouns: ["unread_operation"] } : deed;
  const resource = resourceOf(nouns);
  const isPlace = resource === tenancy.group || resource === tenancy.project;
  const words = isPlace ? [action] : [action, ...nouns.flatMap((noun) => noun.split("_"))];
  const sensitive = words.some((word) => SENSITIVE.has(nounOf([word])));
  const usual = action === "read" ? "viewer" : isDestructive(action) ? "maintainer" : "editor";
  return {
    ...endpoint,
    boundary,
    action,
    resource,
    // What lies deeper shares its parent's row in the wizard, unless it is worth withholding.
    bundled: sensitive ? resource : resourceOf(nouns.slice(0, 2)),
    role: sensitive || (isPlace && action !== "read") ? "owner" : usual,
  };
}

/** Where a request could be either of two operations with different boundaries, neither boundary can be relied on. */
function withoutRivalBoundaries(operations: readonly DraftOperation[], guesses: Guesses): DraftOperation[] {
  return [...groupBy(operations, routeKey).values()].flatMap((alike) => {
    if (alike.length > 1) guesses.add("merged", alike.map(labelOf).join(", "));
    const sources = alike.map(({ boundary, template: { parts } }) =>
      JSON.stringify([
        boundary?.type,
        boundary?.by,
        boundary?.params.map((name) => parts.findIndex(({ param }) => param === name)),
      ]),
    );
    return new Set(sources).size > 1 ? alike.map((each) => ({ ...each, boundary: undefined })) : alike;
  });
}

function withFreeNames(
  operations: DraftOperation[],
  api: string,
  reserved: ReadonlySet<string>,
  guesses: Guesses,
): DraftOperation[] {
  const namesOf = ({ resource, bundled }: DraftOperation): string[] => [...new Set([resource, bundled])];
  const used = new Set(operations.flatMap(namesOf));
  const renames = new Map<string, string>();
  for (const operation of operations) {
    for (const name of namesOf(operation).filter(
      (each) => reserved.has(`${operation.action}_${each}`) && !renames.has(each),
    )) {
      let free = name;
      while (used.has(free) || [...reserved].some((taken) => taken.replace(/^[a-z]+_/, "") === free))
        free = `${api.split("-")[0]}_${free}`;
      used.add(free);
      renames.set(name, free);
      guesses.add("renamed", `${name} is ${free}`);
    }
  }
  const renamed = (name: string): string => renames.get(name) ?? name;
  return operations.map((each) => ({ ...each, resource: renamed(each.resource), bundled: renamed(each.bundled) }));
}

function noteGuesses(operation: DraftOperation, tenancy: Tenancy, guesses: Guesses): void {
  const { method, action, parts, boundary, resource } = operation;
  const label = labelOf(operation);
  if (operation.open) guesses.add("open", label);
  if (method === "GET" && action !== "read" && !operation.unread) guesses.add("acting_reads", label);
  const verb = action === "read" && actingWord(operation, parts.slice(boundary?.length));
  if (verb) guesses.add("doubtful_reads", `${label} ("${verb}")`);
  if (operation.unread) guesses.add("unread", operation.path);
  else if (boundary) {
    const start = parts.slice(0, boundary.length).map(({ prefix, param }) => (param ? `{${param}}` : prefix));
    const value = boundary.params.map((name) => `{${name}}`).join("/");
    const means = boundary.by === "path" ? "path" : "external id";
    guesses.add("boundary", `/${start.join("/")} is a ${boundary.type}, whose ${means} here is ${value}`);
  } else if (OWN_ACCOUNT.has(parts[0]?.prefix.toLowerCase() ?? "") && parts[1]?.param == null)
    guesses.add("own_account", label);
  else if (action === "read" && [tenancy.group, tenancy.project].includes(resource)) guesses.add("lists", label);
  else guesses.add("unbounded", label);
}

export interface DraftOptions extends Tenancy {
  readonly api: string;
  /** The names of token management's permissions. */
  readonly reserved: ReadonlySet<string>;
}

/** Whatever is unsure ends up needing more: a boundary that is not found is the instance, where only admins pass. */
export function draftOperations(endpoints: readonly Endpoint[], options: DraftOptions, guesses: Guesses): Draft {
  const mapped = endpoints.flatMap((endpoint) => {
    const result = mapEndpoint(endpoint);
    if (typeof result !== "string") return result;
    guesses.add("left_out", `${labelOf(endpoint)}: ${result}`);
    return [];
  });
  if (mapped.length === 0)
    throw new AppError("bad_parameter", `No operation can be declared. ${guesses.of("left_out")[0]}.`);
  const tenancy = findTenancy(mapped, options);
  const boundaryOf = boundaryFinder(mapped, tenancy);
  const drafted = withoutRivalBoundaries(
    mapped.map((each) => draftOperation(each, boundaryOf(each), tenancy)),
    guesses,
  );
  for (const operation of drafted) noteGuesses(operation, tenancy, guesses);
  return { tenancy, operations: withFreeNames(drafted, options.api, options.reserved, guesses) };
}
