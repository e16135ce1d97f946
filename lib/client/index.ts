// All that `scopewright/client` exports. Its files name each other with `.js`, as Node and the type declarations need.
export { type Client, type ClientOptions, createClient, type PlaceList } from "./client.js";
export { type ExpressRequest, expressGuard } from "./express.js";
export type { GuardOptions, Needs } from "./guard.js";
export { type HonoContext, honoGuard } from "./hono.js";
export { nextGuard } from "./next.js";
export { tokenIn } from "./token-in.js";
export type { Allowed, Boundary, Caller, PermittedPlace, Question, Refused, User, Verdict } from "./types.js";
export { refusalResponse } from "./verdicts.js";
