import { Pencil } from "lucide-react";
import { lazy, type ReactNode, Suspense } from "react";
import { GrantPart } from "@/components/grant/grant-part";
import { LegacyScopeList } from "@/components/grant/legacy-scopes";
import { roleTitle } from "@/components/grant/roles";
import { addressesText, legacyReach, rateText, whereInSentence } from "@/components/grant/words";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { CopyButton } from "@/components/ui/copy-button";
import { Facts } from "@/components/ui/facts";
import { Expiry } from "@/components/ui/time";
import { Changes } from "./changes";
import { type Draft, expiryDay } from "./draft";
import { grantOf, legacyGrantOf } from "./draft-grant";
import { LegacyWarnings } from "./legacy-picker";
import { limitsOf } from "./limits";
import { linkTo } from "./link-to";
import { RoleWarning } from "./resource-row";
import { roleWarning } from "./role-warning";
import { RulesPanel } from "./rules-panel";
import type { StepProps } from "./step-props";

const TryDraft = lazy(async () => ({ default: (await import("./try-draft")).TryDraft }));

/** Servers and proxies refuse much longer URLs. */
const LONGEST_LINK = 2500;

function EditLink({ what, of, onClick }: { what: string; of?: string; onClick: () => void }): ReactNode {
  return (
    <Button
      size="small"
      variant="quiet"
      className="-ml-2"
      aria-label={of && `Edit ${what} for ${of}`}
      onClick={onClick}
    >
      <Pencil className="size-3" /> Edit {what}
    </Button>
  );
}

function PrefillLink({ draft }: { draft: Draft }): ReactNode {
  const link = window.location.origin + linkTo(draft);
  if (link.length > LONGEST_LINK)
    return <p className="text-muted text-xs">These choices are too many to share as a link.</p>;
  return (
    <div className="space-y-1.5">
      <p className="font-medium">Share these choices</p>
      <div className="flex flex-wrap items-start gap-2 *:first:basis-64">
        <CodeBlock>{link}</CodeBlock>
        <CopyButton text={link} label="Copy link" />
      </div>
      <p className="text-muted text-xs">
        The link fills in this wizard for whoever opens it. It holds no secret and creates nothing.
      </p>
    </div>
  );
}

export function ReviewStep({ store, setting, open }: StepProps): ReactNode {
  const { draft } = store;
  const { bot } = draft;
  const { allowedIps, rateLimitPerMinute } = limitsOf(draft);
  return (
    <>
      {setting.editing && <Changes token={setting.editing} draft={draft} setting={setting} />}
      <div className="divide-y rounded-lg border">
        <div className="pb-3">
          <Facts
            facts={{
              Name: draft.name.trim(),
              Description: draft.description.trim(),
              "Acts as": bot?.holder
                ? `The bot of ${bot.holder.fullPath}, as ${roleTitle(setting.catalog.roles, bot.accessLevel)}`
                : "You",
              Addresses: allowedIps.length > 0 && addressesText(allowedIps),
              Rate: rateLimitPerMinute !== null && rateText(rateLimitPerMinute),
              Expires: <Expiry day={expiryDay(draft, setting.facts)} now={setting.facts.now} />,
            }}
          />
          <div className="-mt-2 px-4">
            <EditLink what="details" onClick={() => open("details")} />
          </div>
        </div>
        {draft.legacy && (
          <div className="space-y-3 p-4">
            <p className="font-medium">{legacyReach(bot?.holder)}</p>
            <LegacyScopeList scopes={legacyGrantOf(draft, setting)} />
            <LegacyWarnings store={store} setting={setting} />
            <div className="flex gap-3">
              <EditLink what="access" onClick={() => open("access")} />
              <EditLink what="scopes" onClick={() => open("permissions")} />
            </div>
          </div>
        )}
        {grantOf(draft, setting).map((part) => (
          <GrantPart
            key={`${part.source.key} ${part.places[0]?.id}`}
            part={part}
            noteOn={({ name }) => {
              const permission = setting.permissions.get(name);
              return permission && <RoleWarning text={roleWarning(permission, part, setting, bot)} />;
            }}
            belowPlaces={<EditLink what="access" of={whereInSentence(part)} onClick={() => open("access")} />}
            belowPermissions={
              <EditLink
                what="permissions"
                of={whereInSentence(part)}
                onClick={() => open("permissions", part.source.key)}
              />
            }
          />
        ))}
      </div>
      <RulesPanel store={store} setting={setting} step="review" open={open} />
      <Suspense>
        <TryDraft store={store} setting={setting} />
      </Suspense>
      {!setting.editing && <PrefillLink draft={draft} />}
    </>
  );
}
