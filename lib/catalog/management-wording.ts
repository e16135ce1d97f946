// The shipped files speak of the sample API too. These keys replace theirs where only token management is served.

type Restated = Readonly<Record<string, object>>;

const forAdmins = { boundaries: ["instance"] };

/** Titles say "Directory", because the user's API is likely to have organizations, members and users of its own. */
export const RESTATED_RESOURCES: Restated = {
  group: { name: "Directory Group", description: "Groups as this server knows them, for scopes and roles." },
  project: { name: "Directory Project", description: "Projects as this server knows them, for scopes and roles." },
  top_level_group: { name: "Directory Top-Level Group" },
  member: { name: "Directory Member" },
  user: { name: "Directory User", description: "The accounts on this server." },
};

export const RESTATED_BUNDLES: Restated = {
  read_group: { description: "List groups, and read their names, paths and visibility." },
  create_group: { description: "Create a group inside another.", boundaries: ["group"] },
  read_project: { description: "List projects, and read their names, paths and visibility." },
  create_project: { description: "Create a project in a group, or in your own namespace." },
  read_user: { ...forAdmins, description: "List every account, with its email address." },
  update_user: { ...forAdmins, description: "Rename people, and demote admins." },
};

/** The other shipped scopes are about Git, registries and runners, and are left out. */
export const RESTATED_SCOPES: Restated = {
  api: { description: "Everything that the owner may do, in every API.", personal_only: [] },
  read_api: {
    description: "Read everything that the owner can, in every API.",
    permissions: ["read_*"],
    personal_only: [],
  },
  self_rotate: {},
  sudo: {},
  admin_mode: {},
};
