"use client";

import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { Choice } from "@/components/ui/choice";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Field } from "@/components/ui/field";
import { SaveBar } from "@/components/ui/save-bar";
import { Section } from "@/components/ui/section";
import { say } from "@/components/words/say";
import type { CatalogView } from "@/lib/api/pages/catalog-view";
import type { SettingsJson } from "@/lib/api/rest/instance-settings";
import { changedSettings, whatStops } from "./settings-changes";

const FINE_GRAINED = [
  ["on", "On", "For everyone."],
  ["chosen", "For chosen users", "Everyone else's are refused."],
  ["off", "Off", "All are refused, and none can be made."],
] as const;

export function SettingsForm({
  first,
  features,
}: {
  first: SettingsJson;
  features: CatalogView["features"];
}): ReactNode {
  const [saved, setSaved] = useState(first);
  const [edits, setEdits] = useState<Partial<SettingsJson>>({});
  const [names, setNames] = useState(first.fine_grained_users.join(", "));
  const wanted = { ...saved, ...edits, fine_grained_users: names.split(/[\s,;]+/).filter(Boolean) };
  const set = (fields: Partial<SettingsJson>): void => setEdits({ ...edits, ...fields });
  const changes = changedSettings(saved, wanted);
  const isChanged = Object.keys(changes).length > 0;
  const stops = whatStops(saved, wanted, features);

  function onSaved(now: SettingsJson): void {
    setSaved(now);
    setEdits({});
    setNames(now.fine_grained_users.join(", "));
  }

  return (
    <div className="max-w-3xl space-y-4">
      <Section
        title="Fine-grained tokens"
        lead="Switching them off deletes nothing. They work again once they are switched on."
      >
        <div className="space-y-4 p-4">
          <div role="radiogroup" aria-label="Who may use them" className="grid gap-2 sm:grid-cols-3">
            {FINE_GRAINED.map(([value, label, hint]) => (
              <Choice
                key={value}
                type="radio"
                name="fine-grained"
                label={label}
                hint={hint}
                checked={wanted.fine_grained_tokens === value}
                onChange={() => set({ fine_grained_tokens: value })}
              />
            ))}
          </div>
          {wanted.fine_grained_tokens === "chosen" && (
            <Field
              label="Chosen users"
              hint="Usernames, separated by commas."
              autoComplete="off"
              value={names}
              onChange={(event) => setNames(event.target.value)}
            />
          )}
        </div>
      </Section>
      <Section title="Safeguards">
        <div className="grid gap-2 p-4 sm:grid-cols-2">
          <Choice
            type="checkbox"
            label="Admin Mode"
            hint="An admin's token has an admin's powers only with the admin_mode scope."
            checked={wanted.admin_mode}
            onChange={(event) => set({ admin_mode: event.target.checked })}
          />
          {(saved.external_authorization || features.some(({ registry }) => registry)) && (
            <Choice
              type="checkbox"
              label="External authorization"
              hint={say("Closes the registries to personal and project tokens.")}
              checked={wanted.external_authorization}
              onChange={(event) => set({ external_authorization: event.target.checked })}
            />
          )}
        </div>
      </Section>
      {features.length > 0 && (
        <Section title="Features" lead="While one is off, no token can use it, and its legacy scopes are not offered.">
          <div className="grid gap-2 p-4 sm:grid-cols-2">
            {features.map(({ key, name, description }) => (
              <Choice
                key={key}
                type="checkbox"
                label={name}
                hint={description}
                checked={wanted.features[key] === true}
                onChange={(event) => set({ features: { ...wanted.features, [key]: event.target.checked } })}
              />
            ))}
          </div>
        </Section>
      )}
      <SaveBar isChanged={isChanged} status={isChanged ? "Not saved yet" : saved !== first && "Saved"}>
        <ConfirmedAction
          trigger={
            <Button variant="primary" disabled={!isChanged}>
              Save
            </Button>
          }
          title="Save these settings?"
          confirmLabel="Save settings"
          dangerous={stops.length > 0}
          failureTitle="Nothing was saved"
          act={() => requestJson<SettingsJson>("/api/v1/admin/settings", { method: "PUT", body: changes })}
          onDone={onSaved}
        >
          <p>{stops.length > 0 ? "From the next call, this stops working:" : "Nothing stops working."}</p>
          {stops.length > 0 && (
            <ul className="list-disc space-y-1 pl-5">
              {stops.map((line) => (
                <li key={line}>{line}</li>
              ))}
            </ul>
          )}
        </ConfirmedAction>
      </SaveBar>
    </div>
  );
}
