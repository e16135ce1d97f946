import { scenarios } from "./scenarios";

scenarios([
  ["a live token", {}, "allowed"],
  ["a mistyped secret", { credential: "malformed" }, "malformed_token"],
  ["an unknown secret", { credential: "unknown" }, "unknown_token"],
  ["no credential", { credential: "none" }, "unknown_token"],
  ["a millisecond before expiry", { msLeft: 1 }, "allowed"],
  ["at the instant of expiry", { msLeft: 0 }, "expired"],
  ["revoked", { revoked: true }, "revoked"],
  ["revoked, and since expired", { revoked: true, msLeft: -1 }, "revoked"],
  ["a blocked owner", { blocked: true }, "owner_blocked"],
  ["a blocked admin's session", { credential: "session", admin: true, blocked: true }, "owner_blocked"],
  ["a dead token learns nothing about what exists", { revoked: true, target: "nowhere" }, "revoked"],
]);
