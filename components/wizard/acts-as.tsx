import type { ReactNode } from "react";
import { Choice } from "@/components/ui/choice";
import { SelectField } from "@/components/ui/select-field";
import { say } from "@/components/words/say";
import { mayGiveBot, withHolder } from "./bot";
import { PlacePicker } from "./place-picker";
import type { StepProps } from "./step-props";
import { errorOf } from "./steps";

const HOLDERS = { for: "holding" };

/** A personal token, or a group's or project's. */
export function ActsAs({ store: { draft, edit, editAccess }, setting, problems }: StepProps): ReactNode {
  const { bot } = draft;
  const roles = setting.catalog.roles
    .filter(({ accessLevel }) => bot?.holder && mayGiveBot(accessLevel, bot.holder, setting))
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
          hint="It works only there, and keeps working if you leave."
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
          hint="The token can never do more than this role. You can choose only roles that allow nothing beyond your own."
          options={
            roles.some(([level]) => level === bot.accessLevel) ? roles : [[bot.accessLevel, "Choose a role"], ...roles]
          }
          value={bot.accessLevel}
          error={errorOf(problems, "botRole")}
          onChange={(accessLevel) => edit((current) => ({ ...current, bot: { ...bot, accessLevel } }))}
        />
      )}
    </fieldset>
  );
}
