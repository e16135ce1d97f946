import {
  GraphQLBoolean,
  GraphQLInt,
  type GraphQLInterfaceType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLString,
} from "graphql";
import { z } from "zod";
import type { FieldContext } from "@/lib/api/graphql/execution";
import { MAX_PAGE_SIZE } from "@/lib/api/graphql/limits/limits";
import { Page, type PageRequest } from "@/lib/db/page";
import { type Field, type FieldDeclaration, field } from "./fields";
import { type Inputs, optional, type Parsed } from "./inputs";
import { marked } from "./marks";

type NodeType = GraphQLObjectType | GraphQLInterfaceType;

const cursorAfter = (rows: number): string => Buffer.from(`after:${rows}`).toString("base64url");

const cursor = z
  .string()
  .transform((text) => Buffer.from(text, "base64url").toString())
  .pipe(z.string().regex(/^after:\d{1,9}$/, "is not a cursor from this server"))
  .transform((text) => Number(text.slice("after:".length)));

const pagingArgs = { first: optional(GraphQLInt, z.int().min(0)), after: optional(GraphQLString, cursor) };

const wrapper = marked({ role: "wrapper" });

const pageInfoType = new GraphQLObjectType({
  name: "PageInfo",
  extensions: wrapper,
  fields: {
    hasNextPage: { type: new GraphQLNonNull(GraphQLBoolean) },
    hasPreviousPage: { type: new GraphQLNonNull(GraphQLBoolean) },
    startCursor: { type: GraphQLString },
    endCursor: { type: GraphQLString },
  },
});

const connectionTypes = new WeakMap<NodeType, GraphQLObjectType>();

function connectionType(node: NodeType): GraphQLObjectType {
  const known = connectionTypes.get(node);
  if (known) return known;
  const edge = new GraphQLObjectType({
    name: `${node.name}Edge`,
    extensions: wrapper,
    fields: { cursor: { type: new GraphQLNonNull(GraphQLString) }, node: { type: node } },
  });
  const type = new GraphQLObjectType({
    name: `${node.name}Connection`,
    extensions: marked({ role: "wrapper", node }),
    fields: {
      count: { type: new GraphQLNonNull(GraphQLInt), description: "Of all pages." },
      nodes: { type: new GraphQLList(node) },
      edges: { type: new GraphQLList(edge) },
      pageInfo: { type: new GraphQLNonNull(pageInfoType) },
    },
  });
  connectionTypes.set(node, type);
  return type;
}

function present({ items, total }: Page<object>, offset: number): object {
  const edges = items.map((node, i) => ({ node, cursor: cursorAfter(offset + i + 1) }));
  const pageInfo = {
    hasNextPage: offset + items.length < total,
    hasPreviousPage: offset > 0,
    startCursor: edges[0]?.cursor,
    endCursor: edges.at(-1)?.cursor,
  };
  return { count: total, nodes: items, edges, pageInfo };
}

/** A paged list. `resolve` must give, and count, only rows that the caller may read. */
export function connection<Source, Args extends Inputs = Record<never, never>>(
  node: NodeType,
  declaration: Omit<FieldDeclaration<Source, Args, never>, "resolve"> & {
    readonly resolve: (
      source: Source,
      args: Parsed<Args> & PageRequest,
      context: FieldContext,
    ) => Page<object> | Promise<Page<object>>;
  },
): Field<Source> {
  return field<Source, typeof pagingArgs>(connectionType(node), {
    queries: true,
    ...declaration,
    args: { ...declaration.args, ...pagingArgs },
    async resolve(source, { first = MAX_PAGE_SIZE, after: offset = 0, ...others }, context) {
      const page = { page: 1, per_page: Math.min(first, MAX_PAGE_SIZE), offset };
      return present(await declaration.resolve(source, { ...(others as Parsed<Args>), ...page }, context), offset);
    },
  });
}

/** One page of rows that are already loaded. */
export function pageOf<T>(rows: readonly T[], request: PageRequest): Page<T> {
  const { offset = 0, per_page } = request;
  return new Page(rows.slice(offset, offset + per_page), rows.length, request);
}
