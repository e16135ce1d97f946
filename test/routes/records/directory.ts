/** A token may change members only where no token gains by it, so these two people have none. */
export default async ({ app, TARGET }) => {
  const members = { contractor: "developer" };
  await app.import({
    users: [{ username: "newcomer" }, { username: "contractor" }],
    groups: [{ path: TARGET.group, members }],
    projects: [{ path: TARGET.project, members }],
  });
};
