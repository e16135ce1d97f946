/** What the sample's handlers ask for beyond their routes' declarations. `catalog plan` needs to know. */
export const SAMPLE_HANDLER_CHECKS = {
  asked: ["read_confidential_issue"],
  askedAsPrivate: ["read_snippet", "update_snippet", "delete_snippet"],
};
