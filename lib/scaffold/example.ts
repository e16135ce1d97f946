const NOTES = "/organizations/{organization}/workspaces/{workspace}/notes";

/** What `init` drafts from when it is given no description. */
export const EXAMPLE = {
  openapi: "3.1.0",
  info: { title: "Notes" },
  paths: {
    "/organizations/{organization}/workspaces": { get: { summary: "List an organization's workspaces" } },
    [NOTES]: { get: { summary: "List notes" }, post: { summary: "Write a note" } },
    [`${NOTES}/{note}`]: {
      get: { summary: "Show a note" },
      patch: { summary: "Change a note" },
      delete: { summary: "Delete a note" },
    },
    [`${NOTES}/{note}/publish`]: { post: { summary: "Publish a note" } },
  },
};
