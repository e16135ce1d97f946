import { type TitleOf, treeText } from "@/components/rules/words";
import type { Tone } from "@/components/ui/tones";
import { counted, listed } from "@/components/words/phrases";
import { say } from "@/components/words/say";
import { dayText } from "@/components/words/time";
import type { RestrictionJson } from "@/lib/api/rules/restrictions";

interface Words {
  readonly tone: Tone;
  /** For a badge. */
  readonly short: string;
  readonly title: string;
  readonly text: string;
}

/** What a restriction means to the token's owner, and what they can do. */
export function restrictionWords(restriction: RestrictionJson, titleOf: TitleOf = String): Words {
  const { rule, group, date, earlier_approval } = restriction;
  const where = group?.full_path === "" ? say("a group that you cannot see") : treeText(group?.full_path);
  const permissions = listed(restriction.permissions.map(titleOf));
  const refused = group ? "Its calls there get 403; elsewhere it is not affected." : "Its calls get 403.";
  const meanwhile = earlier_approval ? "What was approved before keeps working." : refused;
  const warn = (short: string, title: string, text: string): Words => ({ tone: "warning", short, title, text });
  switch (rule) {
    case "excluded":
      return warn("Shut out", `Shut out of ${where}`, say`${refused} An owner of that group can let it back in.`);
    case "max_lifetime_days":
      return warn(
        "Breaks a rule",
        `It lives longer than ${where} allows`,
        `${refused} Rotate it to expire within ${counted(restriction.max_lifetime_days ?? 0, "day")}.`,
      );
    case "forbid_legacy":
      return date
        ? warn(
            `Stops ${dayText(date)}`,
            `Legacy tokens stop working in ${where} on ${dayText(date)}`,
            "Edit it into a fine-grained token before then.",
          )
        : warn(
            "Breaks a rule",
            `Legacy tokens are forbidden in ${where}`,
            `${refused} Edit it into a fine-grained token.`,
          );
    case "forbidden_permissions":
      return warn(
        "Partly forbidden",
        `Some of its permissions are forbidden in ${where}`,
        `It cannot use ${permissions} there.`,
      );
    case "require_approval":
      return warn(
        "Waiting for approval",
        `Waiting for approval in ${where}`,
        `${meanwhile} ${group ? say("An owner of that group") : "An admin"} can approve it.`,
      );
    case "approval_denied":
      return warn("Denied", `Its request was denied in ${where}`, meanwhile);
    case "approval_ended":
      return warn("Approval ended", `Its approval in ${where} has ended`, refused);
    case "approved": {
      const less = [
        permissions && `It cannot use ${permissions} there.`,
        date && `The approval ends on ${dayText(date)}.`,
      ].filter(Boolean);
      const short = less.length > 0 ? "Approved in part" : "Approved";
      return {
        tone: "success",
        short,
        title: `${short} in ${where}`,
        text: less.join(" ") || "Widening it needs a new approval; narrowing and rotating it do not.",
      };
    }
  }
}
