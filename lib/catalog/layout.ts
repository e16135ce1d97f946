export const AUTHZ_DIR = "authz";
export const RAW_DIR = "authz/permissions";
export const GROUPS_DIR = "authz/permission_groups";
export const BUNDLES_DIR = "authz/permission_groups/assignable_permissions";
export const ROLES_DIR = "authz/roles";
export const LEGACY_SCOPES_DIR = "authz/legacy_scopes";
export const FEATURES_DIR = "authz/features";
export const PRESETS_DIR = "authz/presets";
export const MIGRATIONS_DIR = "authz/migrations";
export const APIS_DIR = "apis";

export const MAX_FILE_BYTES = 256 * 1024;
