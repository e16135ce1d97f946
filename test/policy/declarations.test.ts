import { scenarios } from "./scenarios";

scenarios([
  ["no declaration", { needs: undefined }, "undeclared_operation"],
  ["an empty list of permissions", { needs: [] }, "undeclared_operation"],
  ["no declaration, for an admin", { needs: undefined, credential: "session", admin: true }, "undeclared_operation"],
  ["no declaration, with no credential", { needs: undefined, credential: "none" }, "unknown_token"],
  ["a skip for anyone", { needs: "anyone", credential: "none" }, "allowed"],
  ["a skip still refuses a dead token", { needs: "anyone", msLeft: 0 }, "expired"],
  ["a skip for tokens", { needs: "token", grant: { scopes: [] } }, "allowed"],
  ["a skip for tokens refuses a session", { needs: "token", credential: "session" }, "unknown_token"],
  ["a skip for sessions refuses a token", { needs: "session", grant: { legacy: ["api"] } }, "unknown_token"],
]);
