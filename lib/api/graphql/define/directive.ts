import {
  DirectiveLocation,
  GraphQLBoolean,
  GraphQLDirective,
  GraphQLEnumType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLString,
} from "graphql";
import { BOUNDARY_TYPES, type BoundaryType } from "@/lib/catalog/types";
import type { PlaceType } from "@/lib/policy/types";

export const boundaryTypeEnum = new GraphQLEnumType({
  name: "PermissionBoundary",
  values: Object.fromEntries(BOUNDARY_TYPES.map((type) => [type.toUpperCase(), { value: type }])),
});

export const granularScopeDirective = new GraphQLDirective({
  name: "granularScope",
  description: "What a caller needs, and where. When it repeats, the first boundary that applies decides.",
  locations: [DirectiveLocation.OBJECT, DirectiveLocation.INTERFACE, DirectiveLocation.FIELD_DEFINITION],
  isRepeatable: true,
  args: {
    permissions: {
      type: new GraphQLNonNull(new GraphQLList(new GraphQLNonNull(GraphQLString))),
      description: "Raw permissions. All are needed.",
    },
    boundary: { type: GraphQLString, description: "An accessor (project, group, itself), or user or instance." },
    boundaryArgument: { type: GraphQLString, description: "The argument that holds a full path or a global id." },
    boundaryType: { type: new GraphQLNonNull(boundaryTypeEnum) },
    traversal: { type: GraphQLBoolean, description: "Check only that the caller reaches the boundary." },
  },
});

/** The arguments of one `@granularScope`. */
export interface GranularScope {
  readonly permissions: readonly string[];
  readonly boundaryType: BoundaryType;
  readonly boundary?: string;
  readonly boundaryArgument?: string;
  readonly traversal?: boolean;
}

type AtLeastOne<T> = readonly [T, ...T[]];

/** Every use of the directive on one type or field, in priority order. They differ only in the boundary. */
export type Directive = AtLeastOne<GranularScope>;

type Where =
  | { readonly boundaryType: "project"; readonly boundary: "project" | "itself"; readonly boundaryArgument?: never }
  | { readonly boundaryType: "group"; readonly boundary: "group" | "itself"; readonly boundaryArgument?: never }
  | { readonly boundaryType: "user"; readonly boundary: "user"; readonly boundaryArgument?: never }
  | { readonly boundaryType: "instance"; readonly boundary: "instance"; readonly boundaryArgument?: never }
  | { readonly boundaryType: PlaceType; readonly boundaryArgument: string; readonly boundary?: never };

type Declaration = { readonly permissions: AtLeastOne<string>; readonly traversal?: boolean } & (
  | (Where & { readonly boundaries?: never })
  | { readonly boundaries: AtLeastOne<Where>; readonly boundaryType?: never }
);

export function granularScope(declaration: Declaration): Directive {
  const { permissions, traversal } = declaration;
  const rank = (where: Where): number => BOUNDARY_TYPES.indexOf(where.boundaryType);
  const options: readonly Where[] = declaration.boundaries ?? [declaration];
  const [first, ...others] = options
    .toSorted((a, b) => rank(a) - rank(b))
    .map((where) => ({ ...where, permissions, traversal }));
  if (!first) throw new Error("granularScope needs a boundary.");
  return [first, ...others];
}

/** The boundary that a record's accessor of the same name gives, or one of the two that stand alone. */
export const AT = {
  project: { boundaryType: "project", boundary: "project" },
  group: { boundaryType: "group", boundary: "group" },
  user: { boundaryType: "user", boundary: "user" },
  instance: { boundaryType: "instance", boundary: "instance" },
} as const;
