import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { accessTitle } from "@/components/grant/words";
import { Button } from "@/components/ui/button";
import { Choice } from "@/components/ui/choice";
import { Notice } from "@/components/ui/notice";
import { say } from "@/components/words/say";
import type { Access } from "@/lib/policy/types";
import { isOfPlaces, newPart, type Part, withAccess, withPart } from "./draft";
import { PlacePicker } from "./place-picker";
import type { StepProps } from "./step-props";

const HINTS: Record<Access, string> = {
  selected_memberships: "Only those you choose. The safest.",
  personal_projects: "All in your own namespace, now and later.",
  all_memberships: "Wherever you have access, now and later.",
  user: "Your profile, your own snippets and your tokens.",
  instance: "What belongs to no group, such as the list of users.",
};

function PlacesPart({
  part,
  label,
  store: { draft, editAccess },
  setting,
}: StepProps & { part: Part; label: string }): ReactNode {
  const set = (fields: Partial<Part>): void => editAccess((current) => withPart(current, { ...part, ...fields }));
  const takenElsewhere = (access: Access): boolean =>
    access !== "selected_memberships" && draft.parts.some((other) => other !== part && other.access === access);
  const removable = draft.parts.length > 1;
  return (
    <fieldset className="relative min-w-0 space-y-3">
      <legend className="mb-1.5 pr-18 font-medium">{label}</legend>
      {removable && (
        <Button
          size="small"
          variant="quiet"
          className="absolute -top-8 right-0"
          aria-label={`Remove ${label.toLowerCase()}`}
          onClick={() =>
            editAccess((current) => ({ ...current, parts: current.parts.filter(({ key }) => key !== part.key) }))
          }
        >
          Remove
        </Button>
      )}
      <div className="grid gap-2 sm:grid-cols-3" hidden={draft.bot !== null && part.access === "selected_memberships"}>
        {(["selected_memberships", "personal_projects", "all_memberships"] as const)
          .filter((access) => !takenElsewhere(access))
          .map((access) => (
            <Choice
              key={access}
              type="radio"
              name={`access-${part.key}`}
              label={accessTitle(access, draft.bot !== null)}
              hint={say(HINTS[access])}
              checked={part.access === access}
              onChange={() => set(withAccess(part, access))}
            />
          ))}
      </div>
      {part.access === "selected_memberships" && (
        <PlacePicker
          filter={{ within: draft.bot?.holder?.id ?? "" }}
          chosen={part.places}
          setting={setting}
          onChange={(places) => set({ places })}
        />
      )}
      {part.access === "all_memberships" && (
        <Notice tone="warning">
          {setting.facts.admin
            ? say("You are an admin, so this reaches every group and project on the server.")
            : "This also reaches whatever you join later."}{" "}
          If the token leaks, all of it is exposed.
        </Notice>
      )}
    </fieldset>
  );
}

export function Boundaries(props: StepProps): ReactNode {
  const { draft, editAccess } = props.store;
  const placeParts = draft.parts.filter(isOfPlaces);
  const has = (access: Access): boolean => draft.parts.some((part) => part.access === access);
  const add = (access: Access): void =>
    editAccess((current) => ({ ...current, parts: [...current.parts, newPart(current.parts, access)] }));
  const remove = (access: Access): void =>
    editAccess((current) => ({ ...current, parts: current.parts.filter((part) => part.access !== access) }));
  return (
    <>
      {placeParts.map((part, i) => (
        <PlacesPart
          key={part.key}
          {...props}
          part={part}
          label={part.standsFor ?? (placeParts.length > 1 ? `Selection ${i + 1}` : say("Groups and projects"))}
        />
      ))}
      <div>
        <Button onClick={() => add("selected_memberships")}>
          <Plus /> {placeParts.length > 0 ? "Add places with other permissions" : say("Add groups and projects")}
        </Button>
      </div>
      <fieldset>
        <legend className="mb-1.5 font-medium">Other access</legend>
        <div className="grid gap-2 sm:grid-cols-2">
          {(["user", "instance"] as const)
            .filter((access) => access === "user" || !draft.bot || has(access))
            .map((access) => (
              <Choice
                key={access}
                type="checkbox"
                label={accessTitle(access, draft.bot !== null)}
                hint={draft.bot && access === "user" ? "Needed for the token to rotate itself." : say(HINTS[access])}
                checked={has(access)}
                onChange={(event) => (event.target.checked ? add(access) : remove(access))}
              />
            ))}
        </div>
      </fieldset>
    </>
  );
}
