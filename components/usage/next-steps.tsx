import { type LucideIcon, Shrink, Wrench } from "lucide-react";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { TONES, type Tone } from "@/components/ui/tones";
import { counted } from "@/components/words/phrases";
import type { TokenView } from "@/lib/api/pages/token-view";
import type { UsageView } from "@/lib/api/usage/usage-route";

interface Step {
  readonly icon: LucideIcon;
  readonly tone: Tone;
  readonly text: string;
  readonly href: string;
  readonly action: string;
}

function StepRow({ icon: Icon, tone, text, href, action }: Step): ReactNode {
  return (
    <li className="flex flex-wrap items-center gap-x-3 gap-y-2 px-4 py-2.5">
      <span className={`rounded-full p-1.5 ${TONES[tone]}`}>
        <Icon />
      </span>
      <p className="flex-1 basis-48">{text}</p>
      <ButtonLink size="small" href={href} prefetch={false}>
        {action}
      </ButtonLink>
    </li>
  );
}

function shrinkText({ legacyScopes }: TokenView, { surplus, canUndo }: UsageView): string {
  if (canUndo) return "It has been shrunk to fit. You can still undo that.";
  if (!surplus) return "There is not enough data yet to say what it needs.";
  if (legacyScopes) return "Its calls show what it needs. It can become fine-grained, and keep its secret.";
  if (surplus.unused > 0) return `It holds ${counted(surplus.unused, "permission")} that it has not used.`;
  return surplus.shrinkable
    ? "It holds permissions in places where it has not used them."
    : "It uses every permission that it holds.";
}

/** What the log suggests doing with a live token. */
export function NextSteps({ token, usage }: { token: TokenView; usage: UsageView }): ReactNode {
  const { additions, others } = usage.denials;
  const noun = token.legacyScopes ? "scope" : "permission";
  return (
    <ul className="divide-y border-b">
      {(additions > 0 || others) && (
        <StepRow
          icon={Wrench}
          tone="warning"
          text={
            additions > 0
              ? `Recent calls were denied because it lacks ${counted(additions, noun)}.`
              : "Recent calls were denied, for reasons other than its scopes."
          }
          href={`/tokens/${token.id}/fix`}
          action="Fix denied calls"
        />
      )}
      <StepRow
        icon={Shrink}
        tone={usage.surplus?.shrinkable ? "accent" : "neutral"}
        text={shrinkText(token, usage)}
        href={`/tokens/${token.id}/shrink`}
        action={usage.surplus?.shrinkable ? "Shrink to fit" : "See details"}
      />
    </ul>
  );
}
