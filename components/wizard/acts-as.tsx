import type { ReactNode } from "react";
import { Choice } from "@/components/ui/choice";
import { SelectField } from "@/components/ui/select-field";
import { say } from "@/components/words/say";
import { withHolder } from "./bot";
import { PlacePicker } from "./place-picker";
import type { StepProps } from "./step-props";

const HOLDERS = { for: "holding" };

/** A personal token, or a group's or project's. */
export function ActsAs({ store: { draft, edit, editAccess }, setting }: StepProps): ReactNode {
  const { bot } = draft;
  const highest = setting.facts.admin ? Infinity : (bot?.holder?.accessLevel ?? Infinity);
  const roles = setting.catalog.roles
    .filter(({ accessLevel }) => accessLevel <= highest)
    .map(({ accessLevel, title }) => [accessLevel, title] as const);
  return (
    <fieldset className="min-w-0 space-y-3">
      <legend className="mb-1.5 font-medium">Acts as</legend>
      <div className="grid gap-2 sm:grid-cols-2">
        <Choice
          type="radio"
          name="acts-as"
          label="You"
          hint="It can never do more than you can."
          checked={!bot}
          onChange={() => editAccess((current) => ({ ...current, bot: null }))}
        />
        <Choice
          type="radio"
          name="acts-as"
          label={say("A group's or project's bot")}
          hint="It stays inside that place, and outlasts your membership."
          checked={bot !== null}
          onChange={() => editAccess((current) => withHolder(current, null))}
        />
      </div>
      {bot && (
        <PlacePicker
          filter={HOLDERS}
          chosen={bot.holder ? [bot.holder] : []}
          setting={setting}
          onChange={(places) => editAccess((current) => withHolder(current, places.at(-1) ?? null))}
        />
      )}
      {bot?.holder && (
        <SelectField
          label="The bot's role"
          hint="The token can never exceed it, whatever it holds."
          options={roles}
          value={bot.accessLevel}
          onChange={(accessLevel) => edit((current) => ({ ...current, bot: { ...bot, accessLevel } }))}
        />
      )}
    </fieldset>
  );
}
