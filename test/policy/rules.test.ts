import { scenarios, scopes } from "./scenarios";

const everywhere = scopes({ all_memberships: ["read_job", "run_job", "read_code"] });
const reads = { grant: scopes({ acme: ["read_job"] }) };
const waits = { acme: { approval: true } };
const answered = (answer) => ({ acme: { approval: true, answer: { status: "approved", ...answer } } });
const retry = { grant: everywhere, needs: ["retry_job"] };

scenarios([
  ["a lifetime at the limit", { rules: { acme: { maxDays: 30 } } }, "allowed"],
  ["a day past it", { rules: { acme: { maxDays: 29 } } }, "policy_violation"],
  ["another group's rule", { rules: { "acme-labs": { maxDays: 1, approval: true } } }, "allowed"],
  ["a session is under no rule", { credential: "session", rules: { instance: { maxDays: 1 } } }, "allowed"],
  ["a rule does not reveal a hidden place", { memberships: {}, rules: { acme: { maxDays: 1 } } }, "not_found"],
  ["an admin's token is under the rules", { admin: true, rules: { acme: { maxDays: 1 } } }, "policy_violation"],
  ["legacy, the day before", { grant: { legacy: ["api"] }, rules: { acme: { legacyIn: 1 } } }, "allowed"],
  ["legacy, on the day", { grant: { legacy: ["api"] }, rules: { acme: { legacyIn: 0 } } }, "policy_violation"],
  [
    "a forbidden permission, held through an older bundle",
    { grant: scopes({ acme: ["old_job"] }), rules: { acme: { forbidden: ["read_job"] } } },
    "policy_violation",
    ["read_job"],
  ],
  ["shut out of a group above", { shutOutOf: ["acme/core"] }, "policy_violation"],
  ["shut out of a group beside", { shutOutOf: ["acme/core/deep"] }, "allowed"],
  ["what is public stays open", { shutOutOf: ["acme"], visibility: "public", needs: ["read_code"] }, "allowed"],
  ["never answered", { rules: waits }, "pending_approval"],
  ["it does not wait for what it lacks", { rules: waits, needs: ["retry_job"] }, "missing_permission"],
  ["approved", { rules: answered({ answered: reads, approved: reads }) }, "allowed"],
  ["widened since", { ...retry, rules: answered({ answered: reads, approved: reads }) }, "pending_approval"],
  ["struck", { ...retry, rules: answered({ answered: { grant: everywhere }, approved: reads }) }, "policy_violation"],
  ["denied", { rules: answered({ status: "denied", answered: reads, approved: null }) }, "policy_violation"],
  ["its approval ends today", { rules: answered({ answered: reads, approved: reads, endsIn: 0 }) }, "policy_violation"],
  [
    "the group's approval is not the instance's",
    { rules: { ...answered({ answered: reads, approved: reads }), instance: { approval: true } } },
    "pending_approval",
  ],
]);
