import { SlidersHorizontal } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { useUrlText } from "@/components/data/use-url-search";
import { SORTS } from "@/components/token-list/sorts";
import { Button } from "@/components/ui/button";
import { FilterField } from "@/components/ui/filter-field";
import { SearchField } from "@/components/ui/search-field";
import { Select } from "@/components/ui/select";
import { SelectField } from "@/components/ui/select-field";
import { sayEach } from "@/components/words/say";
import type { Change, Query } from "./query";
import { BREADTH_TITLES, FINDING_TITLES, KIND_TITLES, REASON_TITLES } from "./words";

const STATES = {
  live: "Active or paused",
  active: "Active",
  paused: "Paused",
  revoked: "Revoked",
  expired: "Expired",
  all: "Any state",
};

type Filter = readonly [name: keyof Query, label: string, input: "text" | "date" | Readonly<Record<string, string>>];

const MORE: readonly Filter[] = [
  ["owner", "Owner's username", "text"],
  ["kind", "Kind", KIND_TITLES],
  ["granular", "Scopes", { true: "Fine-grained", false: "Legacy" }],
  ["breadth", "Breadth", BREADTH_TITLES],
  ["expires_after", "Expires on or after", "date"],
  ["expires_before", "Expires before", "date"],
  ["last_used_after", "Used since", "date"],
  ["last_used_before", "Not used since", "date"],
  ["attention", "Attention", { true: "Needs attention", false: "Needs no attention" }],
  ["finding", "Finding", FINDING_TITLES],
  ["denied_on", "Denied a call on", "date"],
  ["denial_reason", "Reason for denial", REASON_TITLES],
];

export function Filters({ query, change }: { query: Query; change: Change }): ReactNode {
  const id = useId();
  const [text, setText] = useUrlText(query.search, (search) => change({ search }, "replace"));
  const inUse = MORE.filter(([name]) => query[name] !== "").length;
  const [open, setOpen] = useState(inUse > 0);
  return (
    <>
      <div className="flex flex-wrap gap-2">
        <SearchField label="Search by token or owner" value={text} onChange={setText} />
        <Select<string> label="State" options={STATES} value={query.state} onChange={(state) => change({ state })} />
        <Select<string> label="Sort" options={SORTS} value={query.sort} onChange={(sort) => change({ sort })} />
        <Button aria-expanded={open} aria-controls={id} onClick={() => setOpen(!open)}>
          <SlidersHorizontal /> More filters{inUse > 0 && ` (${inUse})`}
        </Button>
      </div>
      <div id={id} hidden={!open} className="card grid grid-cols-2 items-end gap-3 p-4 md:grid-cols-4">
        {MORE.map(([name, label, input]) =>
          typeof input === "string" ? (
            <FilterField
              key={name}
              label={label}
              type={input}
              value={query[name]}
              onChange={(value) => change({ [name]: value }, "replace")}
            />
          ) : (
            <SelectField
              key={name}
              label={label}
              options={[["", "Any"], ...Object.entries(sayEach(input))]}
              value={query[name]}
              onChange={(value) => change({ [name]: value })}
            />
          ),
        )}
      </div>
    </>
  );
}
