import { whereText } from "@/components/usage/words";
import { say } from "@/components/words/say";
import type { FixView, ObstacleView } from "@/lib/api/usage/fix-view";
import type { RuleName } from "@/lib/policy/types";

export interface Explanation {
  /** The step of the decision that failed. */
  readonly check: string;
  readonly what: string;
  readonly who: string;
  readonly link?: { readonly href: string; readonly label: string };
}

type RuleOwner = NonNullable<ObstacleView["rule"]>["of"];

const either = new Intl.ListFormat("en-GB", { type: "disjunction" });

export const treeText = (of: RuleOwner): string => of?.path ?? "this instance";
export const reviewersText = (of: RuleOwner): string => (of ? `an owner of ${of.path}` : "an admin");

function ruleExplanation(name: RuleName, of: RuleOwner, page: string): Explanation {
  const [tree, reviewer] = [treeText(of), reviewersText(of)];
  const Reviewer = reviewer.replace(/^a/, "A");
  const askAgain = { href: page, label: "Open the token" };
  const approval = (what: string): Explanation => ({
    check: "Approval",
    what,
    who: `${Reviewer}. You can ask again from the token's page.`,
    link: askAgain,
  });
  switch (name) {
    case "excluded":
      return { check: "Rules", what: `It is shut out of ${tree}`, who: `${Reviewer} can let it back in.` };
    case "max_lifetime_days":
      return {
        check: "Rules",
        what: `It lives longer than ${tree} allows`,
        who: "You: rotate it to an earlier date.",
        link: askAgain,
      };
    case "forbid_legacy":
      return {
        check: "Rules",
        what: `Legacy tokens are forbidden in ${tree}`,
        who: "You: make it fine-grained. Its secret stays the same.",
        link: { href: `${page}/shrink`, label: "Convert it" },
      };
    case "forbidden_permissions":
      return { check: "Rules", what: `No token may do this in ${tree}`, who: `${Reviewer}, by changing the rule.` };
    case "require_approval":
      return { check: "Approval", what: `It waits for approval in ${tree}`, who: `${Reviewer}, by approving it.` };
    case "approval_denied":
      return approval(`A reviewer denied it in ${tree}`);
    case "approval_ended":
      return approval(`Its approval in ${tree} has ended`);
    case "permission_struck":
      return approval(`A reviewer withheld this permission in ${tree}`);
  }
}

function roleExplanation(role: ObstacleView["role"], ofBot: boolean): Explanation {
  const check = "Role";
  if (!role) return { check, what: "The role is too low", who: "An admin." };
  const { where, held, enough, givenBy } = role;
  if (where.type === "user")
    return { check, what: "A bot cannot do this", who: "You: make these calls with a personal token." };
  if (enough.length === 0)
    return {
      check,
      what: "Only an admin may do this",
      who: "An admin, with their own token. A token never exceeds its owner.",
    };
  const whose = ofBot ? "The bot's" : "Your";
  const what = held
    ? `${whose} role on ${whereText(where)} is ${held}, and this needs ${either.format(enough)}`
    : `This needs the role ${either.format(enough)} on ${whereText(where)}`;
  if (ofBot) return { check, what, who: "You: make a new token there, with a role that is enough." };
  const givers = givenBy.length > 0 ? `Someone who is ${either.format(givenBy)} there, or an admin,` : "An admin";
  return { check, what, who: `${givers} can give you that role. A token never exceeds its owner.` };
}

export function explain({ reason, rule, role }: ObstacleView, { id, ofBot, state }: FixView["token"]): Explanation {
  const page = `/tokens/${id}`;
  const edit = { href: `${page}/edit?step=details`, label: "Edit its limits" };
  if (rule) return ruleExplanation(rule.name, rule.of, page);
  switch (reason) {
    case "role_too_low":
      return roleExplanation(role, ofBot);
    case "ip_not_allowed":
      return {
        check: "Address",
        what: "Calls came from an address that it does not allow",
        who: "You, if the address is yours. If it is not, someone else has the secret: rotate it.",
        link: edit,
      };
    case "rate_limited":
      return {
        check: "Rate",
        what: "It went past its rate limit",
        who: "You: call less often, or raise the limit.",
        link: edit,
      };
    case "paused":
      return {
        check: "State",
        what: "It is paused",
        who: "You: resume it.",
        link: { href: page, label: "Open the token" },
      };
    case "revoked":
    case "expired":
      return state === "revoked" || state === "expired"
        ? {
            check: "State",
            what: `It is ${state}`,
            who: "You: make a new token.",
            link: { href: `/tokens/new?from=${id}`, label: "Duplicate it" },
          }
        : {
            check: "State",
            what: "An earlier secret, which no longer works, was sent",
            who: "You: give the caller the present secret.",
          };
    case "owner_blocked":
      return { check: "State", what: "Its owner is blocked", who: "An admin." };
    case "feature_disabled":
      return {
        check: "Switches",
        what: "This is switched off for the token",
        who: "An admin, in the instance's settings.",
      };
    case "not_found":
      return {
        check: "Place",
        what: say("The group or project does not exist, or is hidden from the token's owner"),
        who: "You, if the path or id is wrong. Otherwise one of its members, by adding the owner.",
      };
    case "sudo":
      return {
        check: "Scopes",
        what: "It tried to act as another user",
        who: "An admin, with a legacy token that has the sudo scope.",
      };
    case "not_grantable":
      return {
        check: "Scopes",
        what: "No permission that this token could hold allows this",
        who: "Whoever maintains the permission catalog. Or use another kind of token.",
      };
    default:
      return {
        check: "Operation",
        what: "This operation is not open to tokens",
        who: "You, in the browser, if the pages offer it.",
      };
  }
}
