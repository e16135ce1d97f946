import { useMutation } from "@tanstack/react-query";
import { Play } from "lucide-react";
import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { CodeBlock } from "@/components/ui/code-block";
import { Notice } from "@/components/ui/notice";
import type { ExampleCall, TokenExamples } from "@/lib/api/pages/token-examples";

const LINES_SHOWN = 14;

interface Outcome {
  readonly call: ExampleCall;
  readonly status: number;
  readonly ok: boolean;
  readonly body: string;
}

const methodOf = ({ body }: ExampleCall): string => (body ? "POST" : "GET");

async function send(call: ExampleCall, secret: string): Promise<Outcome> {
  // Without cookies, so that the answer is the token's alone.
  const response = await fetch(call.path, {
    method: methodOf(call),
    headers: { "PRIVATE-TOKEN": secret, ...(call.body && { "Content-Type": "application/json" }) },
    body: call.body,
    credentials: "omit",
  });
  const reply = await response.json();
  const lines = JSON.stringify(reply, null, 2).split("\n");
  const body = [...lines.slice(0, LINES_SHOWN), ...(lines.length > LINES_SHOWN ? ["…"] : [])].join("\n");
  return { call, status: response.status, ok: response.ok && (!call.body || reply.allowed === true), body };
}

export function TryIt({ examples, secret }: { examples: TokenExamples; secret: string }): ReactNode {
  const { mutate, data, isError, isPending } = useMutation({
    mutationFn: () => Promise.all([examples.allowed, examples.refused].map((call) => send(call, secret))),
  });
  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center gap-3">
        <Button busy={isPending} onClick={() => isPending || mutate()}>
          <Play /> Try it
        </Button>
        <p className="text-muted">Sends that call from this browser, and one that should be refused. Both only read.</p>
      </div>
      {isError && <Notice tone="danger">The server did not answer. Try again.</Notice>}
      <div aria-live="polite" className="grid gap-4 md:grid-cols-2">
        {data?.map(({ call, status, ok, body }) => (
          <div key={call.path + call.body} className="flex min-w-0 flex-col gap-1.5">
            <p className="flex flex-wrap items-center gap-2 font-medium">
              <Badge tone={ok ? "success" : "warning"}>
                {/* The check route answers 200 either way. */}
                {!call.body && status} {ok ? "Allowed" : "Refused"}
              </Badge>{" "}
              {call.summary}
            </p>
            <p className="font-mono text-muted text-xs">
              {methodOf(call)} {call.path}
            </p>
            <CodeBlock>{body}</CodeBlock>
          </div>
        ))}
      </div>
    </div>
  );
}
