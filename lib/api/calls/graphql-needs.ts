import {
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isLeafType,
  isObjectType,
} from "graphql";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Directive } from "@/lib/api/graphql/define/directive";
import { directiveOf, marksOf } from "@/lib/api/graphql/define/marks";
import { argumentOf } from "@/lib/api/graphql/enforce/arguments";
import { boundaryOfCall } from "@/lib/api/graphql/enforce/find-boundary";
import { planOf } from "@/lib/api/graphql/enforce/plan";
import { returnsMany, returnTypeOf, type SchemaField } from "@/lib/api/graphql/enforce/unwrap";
import { Execution } from "@/lib/api/graphql/execution";
import { placeholderName } from "@/lib/calls/placeholders";
import type { GraphqlCall, GraphqlField, Params } from "@/lib/calls/types";
import type { PlaceType } from "@/lib/policy/types";
import { type CallNeed, needsNothing, type Outcome, veilOf } from "./needs";
import { isUnpicked, type PlaceFinder } from "./place-finder";

/** Where the records that a field returns live. Null when that place is absent or hidden. */
interface Home {
  readonly boundary: FoundBoundary | null;
  readonly inside?: PlaceType;
}

/** What the fields below a field are asked of. */
interface Source {
  readonly type: GraphQLNamedType;
  /** Undefined at the root. */
  readonly home?: Home;
  /** There is no record, so nothing below is asked. */
  readonly empty?: boolean;
}

const isPlaceType = (type: GraphQLNamedType): boolean => directiveOf(type)?.[0].boundary === "itself";

/** A directive's boundary for a record that lives at `home`; undefined when none of its accessors applies. */
function homeUnder(directive: Directive, home: Home | undefined): Home | undefined {
  for (const { boundary, boundaryType } of directive) {
    if (boundary === "user" || boundary === "instance") return { boundary: { type: boundary } };
    if (boundary && boundaryType === (home?.inside ?? home?.boundary?.type)) return home;
  }
  return undefined;
}

/**
 * Follows the plans that guard each field, without resolving any: a record is taken to live where its parent does,
 * unless an argument names a place, or the field leads from a place to those inside or above it.
 */
class Walk {
  readonly needs: CallNeed[] = [];
  readonly #execution: Execution;
  #isInRow = false;

  constructor(
    readonly finder: PlaceFinder,
    readonly schema: GraphQLSchema,
  ) {
    this.#execution = new Execution(finder.asker);
  }

  #need([{ permissions }]: Directive, home: Home | undefined, entry = false): void {
    if (home) this.needs.push({ permissions, ...home, entry, ofRows: this.#isInRow });
  }

  async #byArguments(directive: Directive, field: SchemaField, given: Params): Promise<Home | undefined> {
    const args = { ...given, input: given };
    let deciding: { type: PlaceType; value: unknown } | undefined;
    for (const { boundaryType: type, boundaryArgument: name = "id" } of directive) {
      const argument = argumentOf(field, args, name);
      if (!argument || (type !== "project" && type !== "group")) continue;
      const placeholder = placeholderName(argument.value ?? (given.input && `:${name}`));
      if (placeholder)
        return { boundary: this.finder.placeholder(name === "id" ? `${type}_of_${placeholder}` : placeholder, type) };
      if (argument.value === undefined) continue;
      deciding = { type, value: argument.value };
      break;
    }
    const found = await boundaryOfCall(this.#execution, directive, { field, source: undefined, args });
    const types = deciding ? [deciding.type] : directive.map(({ boundaryType }) => boundaryType);
    return { boundary: this.finder.seen(found, types, deciding?.value) };
  }

  /** Undefined for the group of a place that has none. */
  async #placeReached(type: PlaceType, many: boolean, from: Source, home: Home): Promise<Home | undefined> {
    const { boundary, inside } = home;
    if (!isPlaceType(from.type) || !boundary || !("id" in boundary)) return home;
    if (many) return { boundary, inside: type };
    if (inside) return { boundary };
    // The call is refused before it gets here, and how deep the place lies is not for the token to know.
    if (veilOf(boundary)) return undefined;
    if (isUnpicked(boundary))
      return { boundary: this.finder.placeholder(`group_of_${boundary.fullPath.slice(1)}`, "group") };
    return boundary.parentId === null ? undefined : { boundary: await this.finder.named(boundary.parentId, ["group"]) };
  }

  /** The object types that a source may turn out to be, where it lives. */
  typesOf({ type, home }: Source): readonly GraphQLObjectType[] {
    if (!isAbstractType(type)) return isObjectType(type) ? [type] : [];
    return this.schema.getPossibleTypes(type).filter((each) => {
      const directive = directiveOf(each);
      return !directive || homeUnder(directive, home);
    });
  }

  /** Notes what the field needs, and returns what its own fields are asked of. */
  async enter(from: Source, parent: GraphQLObjectType, field: SchemaField, args: Params): Promise<Source> {
    const type = getNamedType(field.type);
    const plan = planOf(this.schema, parent, field);
    if (plan.kind === "skip") return { type, home: from.home };
    if (plan.kind === "undeclared") {
      this.needs.push({ permissions: [], boundary: { type: "user" } });
      return { type, empty: true };
    }
    const { kind, directive, displaced } = plan;
    this.#isInRow = from.home?.inside !== undefined;
    if (displaced && !isPlaceType(parent)) this.#need(displaced, homeUnder(displaced, from.home));

    const returned = returnTypeOf(field);
    const many = returnsMany(field);
    const rowType = directiveOf(returned)?.[0].boundaryType;
    let home: Home | undefined;
    if (!from.home || directive.some(({ boundaryArgument }) => boundaryArgument))
      home = await this.#byArguments(directive, field, args);
    else if (isPlaceType(returned) && (rowType === "project" || rowType === "group"))
      home = await this.#placeReached(rowType, many, from, from.home);
    else home = homeUnder(directive, from.home);
    if (!home) return { type, empty: true };

    const isEntry = isPlaceType(returned) && !many && (kind === "entry" || kind === "traversal");
    this.#need(directive, home, isEntry);
    if (!home.boundary) return { type, empty: true };
    if (!home.inside) this.needs.push(...(await this.finder.further(marksOf(field).furtherNeeds, home.boundary, args)));
    if (kind !== "mutation" && !isLeafType(returned) && !isEntry) {
      for (const row of this.typesOf({ type: returned, home })) {
        const ofRow = directiveOf(row) ?? directiveOf(returned);
        if (ofRow) this.#need(ofRow, homeUnder(ofRow, home));
      }
    }
    return { type, home };
  }
}

function fieldOf(schema: GraphQLSchema, type: GraphQLNamedType, { name, on }: GraphqlField): SchemaField | undefined {
  const owner = on === undefined ? type : schema.getType(on);
  return owner && "getInterfaces" in owner ? owner.getFields()[name] : undefined;
}

function meets(schema: GraphQLSchema, type: GraphQLObjectType, on: string | undefined): boolean {
  const condition = on === undefined ? type : schema.getType(on);
  return condition === type || (isAbstractType(condition) && schema.isSubType(condition, type));
}

export async function graphqlNeeds(finder: PlaceFinder, { operation, fields }: GraphqlCall): Promise<Outcome> {
  const schema = finder.asker.services.routes.find((route) => route.graphqlSchema)?.graphqlSchema;
  const root = operation === "mutation" ? schema?.getMutationType() : schema?.getQueryType();
  if (!schema || !root) return { problem: `This server has no GraphQL ${operation}.` };
  const walk = new Walk(finder, schema);
  const sources: Source[] = [{ type: root }];
  const summaries = new Set<string>();
  for (const written of fields.filter(({ name }) => !name.startsWith("__"))) {
    const from = sources[written.depth];
    const field = from && fieldOf(schema, from.type, written);
    if (!from || !field) return { problem: `${written.on ?? from?.type.name} has no field called ${written.name}.` };
    if (written.depth === 0) summaries.add(field.description ?? field.name);
    let next: Source = { type: getNamedType(field.type), empty: true };
    for (const parent of from.empty ? [] : walk.typesOf(from).filter((type) => meets(schema, type, written.on))) {
      const own = parent.getFields()[written.name];
      if (own) next = await walk.enter(from, parent, own, written.args ?? {});
    }
    sources.splice(written.depth + 1, sources.length, next);
  }
  const summary = [...summaries].join("; ") || "Describe the schema";
  return walk.needs.length > 0 ? { summary, needs: walk.needs } : needsNothing(summary, "anyone");
}
