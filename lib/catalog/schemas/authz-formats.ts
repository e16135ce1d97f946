import { BUNDLE_SHAPE } from "@/lib/catalog/bundle-shape";
import { BUNDLE_NAME, CONDITIONS, CONSUMERS } from "@/lib/catalog/bundles";
import { SNAKE_CASE } from "@/lib/catalog/definitions";
import { FEATURE_SHAPE } from "@/lib/catalog/features";
import { BUNDLES_DIR, FEATURES_DIR, LEGACY_SCOPES_DIR, PRESETS_DIR, RAW_DIR, ROLES_DIR } from "@/lib/catalog/layout";
import { LEGACY_SCOPE_SHAPE } from "@/lib/catalog/legacy-scopes";
import { METADATA_SHAPE } from "@/lib/catalog/metadata";
import { PRESET_SHAPE } from "@/lib/catalog/presets";
import { RAW_NAME, RAW_SHAPE } from "@/lib/catalog/raw-permissions";
import { AUDIENCE_SHAPE, MEMBER_SHAPE } from "@/lib/catalog/roles";
import { type FileFormat, type JsonSchema, objectSchema } from "./json-schema";

const named = (pattern: RegExp, description: string): JsonSchema => ({ pattern: pattern.source, description });
const IGNORED = "A key of GitLab's that has no effect here.";
const FROM_PATH = {
  action: "Stands in for the file's name when the name is checked.",
  resource: "Stands in for the folder's name when the name is checked.",
  feature_category: IGNORED,
};

const rawPermission = (): JsonSchema =>
  objectSchema(RAW_SHAPE, {
    name: named(RAW_NAME, "<action>_<resource>, as in the path: retry_job in job/retry.yml."),
    description: "What an operation that needs it does.",
    boundaries: "Only a note. The assignable permission's list is what counts.",
    conditionally_enables: IGNORED,
    ...FROM_PATH,
  });

const assignablePermission = (): JsonSchema =>
  objectSchema(BUNDLE_SHAPE, {
    name: named(
      BUNDLE_NAME,
      "<action>_<resource>, as in the path. Tokens store it, so change it only with `catalog rename`.",
    ),
    description: "What the wizard says that it allows.",
    permissions: "The raw permissions that it grants. Tokens that exist gain whatever is added here.",
    boundaries: "It counts only for operations of these types. A scope on a group already covers the projects below.",
    deprecated: "Hidden and refused on new tokens. It still works on existing ones.",
    destructive: "Whether the wizard marks it. By default, that depends on the action.",
    available_for: {
      items: { enum: CONSUMERS },
      description: "It is offered only if this lists granular_access_token.",
    },
    assignable_when: {
      allOf: [{ type: "array", items: { type: "object", properties: { condition: { enum: CONDITIONS } } } }],
      description: "With the condition admin, the wizard shows it to admins only. This enforces nothing.",
    },
    ...FROM_PATH,
  });

const metadata = (): JsonSchema => ({
  ...objectSchema(METADATA_SHAPE, {
    name: "The title, where the folder's name would give a wrong one.",
    description: "What the resource is; a category needs none. <actions> stands for its offered actions.",
    feature_category: IGNORED,
  }),
  type: ["object", "null"] as never,
});

/** The three audiences take fewer keys, and no level. */
function role(): JsonSchema {
  const member = objectSchema(MEMBER_SHAPE, {
    name: named(SNAKE_CASE, "The same as the file's name. anonymous, everyone and bot are no memberships."),
    description: "What its members may do.",
    access_level: "Its rank, from 1 to 1000. Memberships store it.",
    inherits_from: "Roles with a lower level, whose permissions it has too.",
    permissions: "Raw permissions, for project and group operations.",
    project_permissions: "Raw permissions, for project operations only.",
    group_permissions: "Raw permissions, for group operations only.",
  });
  const membersOnly = Object.keys(MEMBER_SHAPE).filter((key) => !(key in AUDIENCE_SHAPE));
  return {
    ...member,
    required: ["name", "description"],
    if: { required: ["name"], properties: { name: { enum: ["anonymous", "everyone", "bot"] } } },
    // biome-ignore lint/suspicious/noThenProperty: it is JSON Schema's keyword.
    then: { required: ["permissions"], properties: Object.fromEntries(membersOnly.map((key) => [key, false])) },
    else: { required: member.required },
  };
}

const legacyScope = (): JsonSchema =>
  objectSchema(LEGACY_SCOPE_SHAPE, {
    name: { ...named(SNAKE_CASE, "The same as the file's name. Tokens store it."), not: { const: "granular" } },
    description: "What the form says that it allows.",
    permissions: "The word all, or raw permissions. read_* stands for each whose name starts with read_.",
    personal_only: "Those of its raw permissions that a group or project token does not get.",
    bots_also_need: "A scope without which this one gives a group or project token nothing.",
    token_types: "The tokens that may hold it. By default, all.",
    admin_only: "It can be given only to an admin's token.",
    feature: "It is offered only while this feature is on.",
    unlocks: "A power that it carries. Implies admin_only.",
    breadth: "How strongly the form warns. By default, broad.",
  });

const feature = (): JsonSchema =>
  objectSchema(FEATURE_SHAPE, {
    name: "Its title. The switch goes by the file's name.",
    description: "What an admin switches off with it.",
    permissions: "Raw permissions, which no token has while it is off.",
    registry: "External authorization closes it to personal and project tokens.",
  });

const preset = (): JsonSchema =>
  objectSchema(PRESET_SHAPE, {
    name: "Its title.",
    description: "The task that it is for.",
    permissions: "Assignable permissions.",
  });

export const authzFormats = (): FileFormat[] => [
  { name: "raw-permission", title: "Raw permission", globs: [`${RAW_DIR}/*/*.yml`], schema: rawPermission() },
  {
    name: "assignable-permission",
    title: "Assignable permission",
    globs: [`${BUNDLES_DIR}/*/*/[a-z]*.yml`],
    schema: assignablePermission(),
  },
  { name: "metadata", title: "Category or resource", globs: [`${BUNDLES_DIR}/**/.metadata.yml`], schema: metadata() },
  { name: "role", title: "Role", globs: [`${ROLES_DIR}/*.yml`], schema: role() },
  { name: "legacy-scope", title: "Legacy scope", globs: [`${LEGACY_SCOPES_DIR}/*.yml`], schema: legacyScope() },
  { name: "feature", title: "Feature", globs: [`${FEATURES_DIR}/*.yml`], schema: feature() },
  { name: "preset", title: "Preset", globs: [`${PRESETS_DIR}/*.yml`], schema: preset() },
];
