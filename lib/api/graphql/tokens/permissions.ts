import { GraphQLNonNull, GraphQLObjectType } from "graphql";
import { boundaryTypeEnum } from "@/lib/api/graphql/define/directive";
import { type Field, type Fields, field, plain, text } from "@/lib/api/graphql/define/fields";
import { listOf } from "@/lib/api/graphql/define/inputs";
import { marked } from "@/lib/api/graphql/define/marks";
import type { AssignablePermission, Category, Resource } from "@/lib/catalog/types";

interface Entry {
  readonly category: Category;
  readonly resource: Resource;
  readonly permission: AssignablePermission;
}

const fields: Fields<Entry> = {
  name: text(({ permission }) => permission.name),
  description: text(({ permission }) => permission.description),
  action: text(({ permission }) => permission.action),
  resource: text(({ resource }) => resource.key),
  resourceName: text(({ resource }) => resource.name),
  resourceDescription: text(({ resource }) => resource.description),
  category: text(({ category }) => category.key),
  categoryName: text(({ category }) => category.name),
  boundaries: plain<readonly string[]>(listOf(boundaryTypeEnum))(({ permission }) => permission.boundaries),
};

const permissionType = new GraphQLObjectType({
  name: "AccessTokenPermission",
  extensions: marked({ role: "permission_metadata" }),
  fields,
});

/** Open to anyone, as `GET /api/v1/catalog` is. */
export const accessTokenPermissionsField: Field<unknown> = field(new GraphQLNonNull(listOf(permissionType)), {
  description: "List the permissions that a token can hold",
  resolve: (_, __, { catalog }): Entry[] =>
    catalog.categories.flatMap((category) =>
      category.resources.flatMap((resource) =>
        resource.permissions.map((permission) => ({ category, resource, permission })),
      ),
    ),
});
