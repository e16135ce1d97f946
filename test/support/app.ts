import { openDatabase } from "@/lib/db/open";
import { parseDirectory } from "@/lib/directory/directory-file";
import { importDirectory } from "@/lib/directory/import";
import { findPlaces } from "@/lib/directory/places";
import { findUserByLogin } from "@/lib/directory/users";
import { parseInput } from "@/lib/errors/parse";
import { commandLineActor } from "@/lib/governance/audit";
import { addSampleData } from "@/lib/sample/sample-data";
import { assembleRuntime } from "@/lib/server/runtime";
import { readSettings } from "@/lib/server/settings";
import { createBotToken, createToken } from "@/lib/tokens/create";
import { tokenRequest } from "@/lib/tokens/request";
import { configurationFor } from "./shipped-configuration";
import { emptyStorage } from "./storage";

export const ORIGIN = "http://scopewright.test";

/** The real API on a real, empty database, called in process. Set `clock.now` to move time. */
export async function startApp({ env = {}, extraRoutes = [] } = {}) {
  const storage = await emptyStorage({ mayBeMigrated: true });
  const settings = readSettings({ ...storage.env, ...env });
  const configuration = configurationFor(settings);
  const clock = { now: new Date("2030-06-15T12:00:00Z") };
  const database = await openDatabase(settings);
  const routes = [...configuration.routes, ...extraRoutes];
  const runtime = await assembleRuntime(settings, { ...configuration, routes }, database, () => clock.now);
  const { services } = runtime;
  const { db, catalog } = services;

  /** `request` is "METHOD /path"; a path outside /api/ is below /api/v4. An object body is sent as JSON. */
  async function call(request, { token, body, headers = {}, address = "203.0.113.7", api = runtime.api } = {}) {
    const [method, path] = request.split(" ");
    const isJson = body?.constructor === Object;
    const response = await api.fetch(
      new Request(ORIGIN + (path.startsWith("/api/") ? path : `/api/v4${path}`), {
        method,
        headers: {
          ...(token ? { "PRIVATE-TOKEN": token } : {}),
          ...(isJson ? { "Content-Type": "application/json" } : {}),
          ...headers,
        },
        body: isJson ? JSON.stringify(body) : body,
        duplex: "half",
      }),
      { socketAddress: address },
    );
    const text = await response.text();
    const isJsonReply = text !== "" && response.headers.get("content-type")?.includes("json");
    return { status: response.status, headers: response.headers, body: isJsonReply ? JSON.parse(text) : text };
  }

  const user = (username) => findUserByLogin(db, username);
  const place = async (path) => (await findPlaces(db, null, [path]))[0];

  /** `{ at: "acme/api", permissions }` is short for a scope on that project or group. */
  async function scopeRequest({ at, ...scope }) {
    if (!at) return scope;
    const { type, id } = await place(at);
    return { access: "selected_memberships", [`${type}_ids`]: [id], ...scope };
  }

  /**
   * `owner` is a username, or `{ botOf: "acme", level: 30 }` for a group or project token. `grant` is a list of scopes,
   * or legacy scope names such as "api". Returns the token with its `secret`.
   */
  async function issue(owner, grant, fields = {}) {
    const granted =
      typeof grant === "string" ? { scopes: grant } : { granular_scopes: await Promise.all(grant.map(scopeRequest)) };
    const request = parseInput(tokenRequest, { name: "test", ...granted, ...fields });
    const creation = { request, creator: "command_line", actor: commandLineActor(clock.now) };
    const home = owner.botOf && (await place(owner.botOf));
    const { token, secret } = home
      ? await createBotToken(services, {
          ...creation,
          seat: { placeId: home.id, placeType: home.type, accessLevel: owner.level ?? 40 },
          by: { admin: true },
        })
      : await createToken(services, { ...creation, owner: await user(owner) });
    return { ...token, secret };
  }

  return {
    db,
    catalog,
    services,
    settings,
    database,
    clock,
    call,
    user,
    place,
    issue,
    token: async (...args) => (await issue(...args)).secret,

    async import(directory, { sampleData = false } = {}) {
      const result = await importDirectory(db, catalog, parseDirectory(directory), commandLineActor(clock.now));
      if (sampleData) await db.transaction((tx) => addSampleData(tx, result.places, clock.now));
      return result;
    },

    /** The headers that a browser on one of our pages would send afterwards. */
    async signIn(login, password) {
      const { status, headers } = await call("POST /api/v1/session", { body: { login, password } });
      if (status !== 204) throw new Error(`Sign-in answered ${status}`);
      return { Cookie: headers.getSetCookie()[0].split(";")[0], Origin: ORIGIN };
    },

    async close() {
      await runtime.close();
      storage.remove();
    },
  };
}
