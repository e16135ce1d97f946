import { Undo2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ConfirmedAction } from "@/components/ui/confirmed-action";
import { Instant } from "@/components/ui/time";
import { OutcomeBanner } from "@/components/usage/outcome-banner";
import { counted, listed } from "@/components/words/phrases";
import type { ShrinkView } from "@/lib/api/usage/shrink-view";
import { GrantCard } from "./grants";

interface Props {
  readonly undo: NonNullable<ShrinkView["undo"]>;
  readonly fresh: boolean;
  readonly act: () => Promise<ShrinkView>;
  readonly onUndone: (view: ShrinkView) => void;
}

export function UndoBanner({
  undo: { at, token, lostNames, lostPlaces, unchangeable },
  fresh,
  act,
  onUndone,
}: Props): ReactNode {
  const lost = [
    ...lostNames,
    ...(lostPlaces > 0 ? [`${counted(lostPlaces, "place")} that its owner no longer sees`] : []),
  ];
  const action = !unchangeable && (
    <ConfirmedAction
      trigger={
        <Button size="small">
          <Undo2 /> Undo
        </Button>
      }
      title={`Give “${token.name}” its earlier grant back?`}
      confirmLabel="Undo the shrink"
      dangerous={false}
      failureTitle="The shrink was not undone"
      act={act}
      onDone={onUndone}
    >
      <div className="max-h-[45dvh] overflow-y-auto [&_.grid]:grid-cols-1!">
        <GrantCard title="It would hold" token={token} />
      </div>
      {lost.length > 0 && <p>What cannot be granted any more stays out: {listed(lost)}.</p>}
      <p className="text-muted">
        This widens the token, so rules apply. Where approval is required, what it gets back waits for it again
        {token.legacyScopes && ", which for a legacy token is everything"}.
      </p>
    </ConfirmedAction>
  );
  return (
    <OutcomeBanner
      title={token.legacyScopes ? "It is fine-grained now" : "It has been shrunk to fit"}
      fresh={fresh}
      action={action}
    >
      Since <Instant at={at} />, with the same secret. You can undo this until the token is next edited or rotated.
    </OutcomeBanner>
  );
}
