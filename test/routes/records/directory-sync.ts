/** Discovery tries small ids, so these have the external id 1. */
export default async ({ app }) => {
  const members = { synced: "guest" };
  await app.import({
    users: [{ username: "synced", external_id: 1 }],
    groups: [{ path: "synced-group", external_id: 1, members }],
    projects: [{ path: "synced-group/synced", external_id: 1, members }],
  });
};
