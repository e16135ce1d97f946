"use client";

import { useMutation } from "@tanstack/react-query";
import { Play, SquareTerminal } from "lucide-react";
import { Tabs } from "radix-ui";
import { type ReactNode, useId, useState } from "react";
import { Button } from "@/components/ui/button";
import { CodeField } from "@/components/ui/code-field";
import { EmptyState } from "@/components/ui/empty-state";
import { Field } from "@/components/ui/field";
import { Notice } from "@/components/ui/notice";
import { Section } from "@/components/ui/section";
import { SelectField } from "@/components/ui/select-field";
import { TAB } from "@/components/ui/tab-class";
import type { OperationView } from "@/lib/api/pages/operation-view";
import { apiPath, type Call, jsonIn, send } from "./call";
import { ReplyView } from "./reply-view";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"].map((method) => [method, method] as const);

const START = {
  secret: "",
  api: "rest",
  method: "GET",
  path: "/personal_access_tokens/self",
  body: "",
  query: "{\n  currentUser {\n    username\n  }\n}",
  variables: "",
};

/** A profile is part of the sample API. */
const WITHOUT_SAMPLE = { ...START, query: "{\n  personalAccessTokens {\n    nodes {\n      name\n    }\n  }\n}" };

function callOf({ api, method, path, body, query, variables }: typeof START): Call {
  if (api === "graphql")
    return {
      method: "POST",
      path: "/api/graphql",
      body: JSON.stringify({ query, variables: jsonIn(variables, "Variables") }),
    };
  return {
    method,
    path: apiPath(path, window.location.origin),
    body: method === "GET" ? undefined : JSON.stringify(jsonIn(body, "Body")),
  };
}

/** What is typed here stays in memory: neither the URL nor the browser's storage gets it. */
export function Console({ routes }: { routes: readonly OperationView[] }): ReactNode {
  const [form, setForm] = useState(routes.some(({ path }) => path === "/user") ? START : WITHOUT_SAMPLE);
  const set = (fields: Partial<typeof START>): void => setForm({ ...form, ...fields });
  const suggestions = useId();
  const { mutate, data, error, isPending } = useMutation({
    mutationFn: async () => send(callOf(form), form.secret.trim()),
  });
  return (
    <div className="grid items-start gap-4 lg:grid-cols-2">
      <form
        method="post"
        className="card min-w-0 space-y-4 p-4"
        onSubmit={(event) => {
          event.preventDefault();
          if (!isPending) mutate();
        }}
      >
        <Field
          label="Token"
          type="password"
          autoComplete="off"
          hint="It is sent only to this server, and forgotten when you leave the page."
          value={form.secret}
          onChange={(event) => set({ secret: event.target.value })}
        />
        <Tabs.Root value={form.api} onValueChange={(api) => set({ api })}>
          <Tabs.List aria-label="API" className="mb-4 flex gap-x-1 border-b">
            <Tabs.Trigger value="rest" className={TAB}>
              REST
            </Tabs.Trigger>
            <Tabs.Trigger value="graphql" className={TAB}>
              GraphQL
            </Tabs.Trigger>
          </Tabs.List>
          <Tabs.Content value="rest" tabIndex={-1} className="space-y-4">
            <div className="grid grid-cols-[6.5rem_minmax(0,1fr)] gap-2">
              <SelectField
                label="Method"
                options={METHODS}
                value={form.method}
                onChange={(method) => set({ method })}
              />
              <Field
                label="Path"
                list={suggestions}
                autoComplete="off"
                spellCheck={false}
                hint="Below /api/v4, unless it starts with /api/."
                value={form.path}
                onChange={(event) => set({ path: event.target.value })}
              />
            </div>
            <datalist id={suggestions}>
              {routes
                .filter(({ method }) => method === form.method)
                .map(({ base, path, summary }) => (
                  <option key={base + path} value={base === "/api/v4" ? path : base + path}>
                    {summary}
                  </option>
                ))}
            </datalist>
            {form.method !== "GET" && (
              <CodeField
                label="Body"
                optional
                rows={6}
                placeholder="JSON"
                value={form.body}
                onChange={(body) => set({ body })}
              />
            )}
          </Tabs.Content>
          <Tabs.Content value="graphql" tabIndex={-1} className="space-y-4">
            <CodeField label="Query" rows={12} value={form.query} onChange={(query) => set({ query })} />
            <CodeField
              label="Variables"
              optional
              rows={3}
              placeholder="JSON"
              value={form.variables}
              onChange={(variables) => set({ variables })}
            />
          </Tabs.Content>
        </Tabs.Root>
        {error && <Notice tone="danger">{error.message}</Notice>}
        <div className="flex items-center justify-between gap-3">
          <p className="text-muted text-xs">The call is real: a write changes data.</p>
          <Button type="submit" variant="primary" busy={isPending}>
            <Play /> Send
          </Button>
        </div>
      </form>
      <Section title="Reply">
        {data ? (
          <ReplyView reply={data} />
        ) : (
          <EmptyState icon={SquareTerminal} title={isPending ? "Waiting for the reply" : "No reply yet"}>
            Paste a token and send a call, to see what it may do and why the rest is refused.
          </EmptyState>
        )}
      </Section>
    </div>
  );
}
