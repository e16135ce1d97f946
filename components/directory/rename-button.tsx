"use client";

import { Pencil } from "lucide-react";
import { type ReactNode, useState } from "react";
import { request } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { DialogForm } from "@/components/ui/dialog-form";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { SelectField } from "@/components/ui/select-field";
import { say } from "@/components/words/say";
import type { PlaceJson } from "@/lib/api/directory/json";
import { placePath } from "./list-page";
import { useRefresh } from "./use-refresh";

const VISIBILITIES = [
  ["private", "Private: only members"],
  ["internal", "Internal: every user can read it"],
  ["public", "Public: anyone can read it, with no token"],
] as const;

function Rename({ place, onDone }: { place: PlaceJson; onDone: () => void }): ReactNode {
  const [visibility, setVisibility] = useState(place.visibility);
  const refresh = useRefresh();
  // Only what was changed here, so that a stale page cannot reopen what someone else has closed.
  const changesIn = (values: object): object => {
    const stored = new Map(Object.entries(place));
    return Object.fromEntries(
      Object.entries({ ...values, visibility }).filter(([name, value]) => value !== stored.get(name)),
    );
  };
  return (
    <DialogForm
      submitLabel="Save"
      fields={["name", "path", "description"]}
      act={(values) => request(`/api/v1${placePath(place)}`, { method: "PATCH", body: changesIn(values) })}
      onDone={() => {
        onDone();
        refresh();
      }}
    >
      {(errorOf) => (
        <>
          <Field label="Name" name="name" required defaultValue={place.name} error={errorOf("name")} />
          <Field
            label="Path"
            name="path"
            required
            autoCapitalize="none"
            defaultValue={place.path}
            hint="Calls that use the old path will stop working."
            error={errorOf("path")}
          />
          <Field
            label="Description"
            optional
            name="description"
            defaultValue={place.description}
            error={errorOf("description")}
          />
          <SelectField label="Visibility" options={VISIBILITIES} value={visibility} onChange={setVisibility} />
        </>
      )}
    </DialogForm>
  );
}

export function RenameButton({ place }: { place: PlaceJson }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={`Edit ${place.full_path}`}
      lead={`Tokens and members follow the ${say(place.type)} to its new name.`}
      trigger={
        <Button>
          <Pencil /> Rename or edit
        </Button>
      }
    >
      <Rename place={place} onDone={() => setOpen(false)} />
    </FormDialog>
  );
}
