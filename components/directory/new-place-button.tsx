"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { requestJson } from "@/components/data/request";
import { Button } from "@/components/ui/button";
import { DialogForm } from "@/components/ui/dialog-form";
import { Field } from "@/components/ui/field";
import { FormDialog } from "@/components/ui/form-dialog";
import { say } from "@/components/words/say";
import type { PlaceJson } from "@/lib/api/directory/json";
import type { PlaceType } from "@/lib/policy/types";
import { placePath } from "./list-page";
import { type Parent, ParentField } from "./parent-field";

function NewPlace({ type }: { type: PlaceType }): ReactNode {
  const [parent, setParent] = useState<Parent | undefined>(type === "project" ? null : undefined);
  const endpoint = type === "group" && parent === null ? "/admin/groups" : `/${type}s`;
  const router = useRouter();
  return (
    <DialogForm
      submitLabel={`Create ${say(type)}`}
      ready={parent !== undefined}
      fields={["path", "name"]}
      act={(values) =>
        requestJson<PlaceJson>(`/api/v1${endpoint}`, { method: "POST", body: { ...values, parent: parent?.id } })
      }
      onDone={(place) => router.push(`/places${placePath(place)}`)}
    >
      {(errorOf) => (
        <>
          <Field
            label="Path"
            name="path"
            required
            autoCapitalize="none"
            autoComplete="off"
            hint="Letters, digits, _, - and ."
            error={errorOf("path")}
          />
          <Field label="Name" optional name="name" autoComplete="off" error={errorOf("name")} />
          <ParentField label="Inside" type={type} value={parent} onChange={setParent} />
        </>
      )}
    </DialogForm>
  );
}

export function NewPlaceButton({ type }: { type: PlaceType }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <FormDialog
      open={open}
      onOpenChange={setOpen}
      title={`New ${say(type)}`}
      lead={say("It starts private. The members and tokens of the groups above it reach it at once.")}
      trigger={
        <Button variant="primary">
          <Plus /> New {say(type)}
        </Button>
      }
    >
      <NewPlace type={type} />
    </FormDialog>
  );
}
