import { afterAll } from "vitest";
import { startApp } from "@/test/support/app";

export const app = await startApp();
afterAll(() => app.close());

const roles = [...app.catalog.roles.values()].map((role) => role.name);
const usernames = [...roles, "outsider", "root"];
await app.import({
  users: usernames.map((username) => ({ username, email: `${username}@example.com`, admin: username === "root" })),
});

/** `as.guest("GET /path", body)` calls with a token that holds everything that the person may do. */
export const as = { anonymous: (request, body) => app.call(request, { body }) };
export const userIds = {};
for (const username of usernames) {
  const token = await app.token(username, "api");
  as[username] = (request, body) => app.call(request, { token, body });
  userIds[username] = (await app.user(username)).id;
}

/** The same, with a fine-grained token on one place. */
export async function narrowly(username, at, ...permissions) {
  const token = await app.token(username, [{ at, permissions }]);
  return (request, body) => app.call(request, { token, body });
}

const made = { count: 0 };

/** A top-level group with one member of each role, and a project with sample data in it. Each test takes its own. */
export async function newProject(visibility = "private") {
  const groupPath = `team-${++made.count}`;
  const path = `${groupPath}/api`;
  const members = Object.fromEntries(roles.map((role) => [role, role]));
  const directory = { groups: [{ path: groupPath, visibility, members }], projects: [{ path, visibility }] };
  await app.import(directory, { sampleData: true });
  return { path, groupPath, project: `/projects/${encodeURIComponent(path)}`, group: `/groups/${groupPath}` };
}

export const verdict = ({ status, body }) => [status, body.reason];
export const fault = ({ status, body }) => [status, body.field];
export const each = ({ body }, key) => body.map((row) => row[key]);
