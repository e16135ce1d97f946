import { beforeAll } from "vitest";
import { ORIGIN } from "@/test/support/app";
import { sharedApp } from "@/test/support/team";

/** The headers of a browser that is signed in as this user, without the cost of a password. */
export async function sessionOf(app, username) {
  const [cookie] = await app.services.sessions.start(await app.user(username));
  return { Cookie: cookie.split(";")[0], Origin: ORIGIN };
}

/** An app without the sample API. `app.as("dev")` calls /api/v1 with that user's session, and `app.by(secret)` with a token. */
export function directoryApp(directory, env) {
  const app = sharedApp({ directory, env });
  const v1 = (request) => request.replace(" ", " /api/v1");
  beforeAll(() => {
    app.as = (username) => async (request, body) =>
      app.call(v1(request), { body, headers: await sessionOf(app, username) });
    app.by = (token) => (request, body) => app.call(v1(request), { body, token });
    app.auditOf = async (type, id) =>
      (
        await app.db.execute(
          `select action, actor_user_id, before, after from audit_events where target_type = '${type}' and target_id = ${id} order by id`,
        )
      ).rows;
  });
  return app;
}

export const at = (path) => encodeURIComponent(path);
export const verdict = ({ status, body }) => [status, body.reason];
export const cookieOf = ({ headers }) => ({ Cookie: headers.getSetCookie()[0].split(";")[0], Origin: ORIGIN });
