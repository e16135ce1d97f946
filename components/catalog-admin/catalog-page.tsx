"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { RefreshCw } from "lucide-react";
import type { ReactNode } from "react";
import { RequestError, requestJson } from "@/components/data/request";
import { PageHeader } from "@/components/shell/page-header";
import { Button } from "@/components/ui/button";
import { Notice } from "@/components/ui/notice";
import { RequestFailure } from "@/components/ui/request-failure";
import { Section } from "@/components/ui/section";
import { Instant } from "@/components/ui/time";
import { counted } from "@/components/words/phrases";
import type { CatalogStatusJson } from "@/lib/api/catalog-admin/status";
import { Loads } from "./loads";
import { Migrations } from "./migrations";
import { Nodes } from "./nodes";
import { ProblemList } from "./problem-list";
import { Vanished } from "./vanished";

const POLL_MS = 2_000;

function Refusals({ nodes }: Pick<CatalogStatusJson, "nodes">): ReactNode {
  return nodes.map(
    ({ id, name, version, refusal }) =>
      refusal && (
        <Notice key={id} tone="danger" title={`The last reload was refused${nodes.length > 1 ? ` on ${name}` : ""}`}>
          <p>
            Version <code>{version}</code> stays in use. Put this right, then reload. Tried <Instant at={refusal.at} />.
          </p>
          <div className="card mt-2">
            <ProblemList problems={refusal.problems} />
          </div>
        </Notice>
      ),
  );
}

export function CatalogPage({ first }: { first: CatalogStatusJson }): ReactNode {
  const { data, error, refetch } = useQuery({
    queryKey: ["catalog status"],
    queryFn: ({ signal }) => requestJson<CatalogStatusJson>("/api/v1/admin/catalog", { signal }),
    initialData: first,
    refetchInterval: POLL_MS,
  });
  const reload = useMutation({
    mutationFn: async (before: string) => {
      const { version } = await requestJson<{ version: string }>("/api/v1/admin/catalog/reload", { method: "POST" });
      return version === before ? "Nothing in the catalog has changed." : `It is now at version ${version}.`;
    },
    onSettled: () => refetch(),
  });
  const { version, problems, nodes } = data;
  // A refusal is shown from the status, where every admin sees it.
  const refused = reload.error instanceof RequestError && reload.error.reason === "catalog_refused";
  return (
    <>
      <PageHeader
        title="Catalog"
        lead={`Version ${version}, with ${counted(data.assignable_permissions, "assignable permission")} and ${counted(data.raw_permissions, "raw permission")}.`}
      >
        <Button variant="primary" busy={reload.isPending} onClick={() => reload.isPending || reload.mutate(version)}>
          {!reload.isPending && <RefreshCw />} Reload
        </Button>
      </PageHeader>
      <div className="space-y-4">
        {error && <RequestFailure title="This page is not up to date" error={error} retry={refetch} />}
        {reload.error && !refused && <RequestFailure title="The catalog was not reloaded" error={reload.error} />}
        {reload.data && (
          <Notice title="Reloaded">
            {reload.data} {nodes.length > 1 && "The other nodes follow within a few seconds."}
          </Notice>
        )}
        <Refusals nodes={nodes} />
        <div className="grid items-start gap-4 lg:grid-cols-[minmax(0,1fr)_20rem]">
          <div className="min-w-0 space-y-4">
            <Migrations migrations={data.migrations} />
            <Vanished version={version} />
            <Section
              title="Problems"
              lead="Warnings that do not stop the catalog from loading. None of them gives a token more access."
            >
              {problems.length > 0 ? <ProblemList problems={problems} /> : <p className="p-4 text-muted">None.</p>}
            </Section>
          </div>
          <div className="min-w-0 space-y-4">
            <Nodes nodes={nodes} version={version} />
            <Loads loads={data.loads} />
          </div>
        </div>
      </div>
    </>
  );
}
