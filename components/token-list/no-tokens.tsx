import { Bot, KeyRound, SearchX } from "lucide-react";
import type { ReactNode } from "react";
import { Button, ButtonLink } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { say } from "@/components/words/say";
import type { TokenListView } from "@/lib/api/pages/tokens";
import { STATUS_WORDS } from "./counters";
import type { ListQuery } from "./list-query";

export function FirstToken({ owner }: Pick<ListQuery, "owner">): ReactNode {
  if (owner === "places") {
    return (
      <EmptyState
        icon={Bot}
        title={say("No group or project that you manage has a token")}
        action={<ButtonLink href="/tokens/new?for=">Make one</ButtonLink>}
      >
        {say(
          "Such a token acts as a bot, stays inside its group or project, and keeps working when you leave. A project's maintainers and a group's owners manage them.",
        )}
      </EmptyState>
    );
  }
  return (
    <EmptyState
      icon={KeyRound}
      title="You have no tokens yet"
      action={<ButtonLink href="/tokens/new">Make your first token</ButtonLink>}
    >
      A token lets a script or a service call the API as you. Choose where it works and what it may do; all else is
      refused.
    </EmptyState>
  );
}

interface Props {
  readonly query: ListQuery;
  readonly view: TokenListView;
  readonly change: (query: Partial<ListQuery>) => void;
}

export function NoMatches({ query, view, change }: Props): ReactNode {
  const status = STATUS_WORDS[query.status].title.toLowerCase();
  if (view.total > 0) {
    return (
      <EmptyState
        icon={SearchX}
        title="This page is past the end"
        action={<Button onClick={() => change({})}>Go to the first page</Button>}
      >
        The list is shorter than it was.
      </EmptyState>
    );
  }
  if (query.search.trim()) {
    return (
      <EmptyState
        icon={SearchX}
        title="No token matches"
        action={<Button onClick={() => change({ search: "" })}>Clear the search</Button>}
      >
        Of the tokens that are {status}, none has “{query.search}” in its name.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={KeyRound} title={`No token here is ${status}`}>
      Choose another counter above, or make a new token.
    </EmptyState>
  );
}
