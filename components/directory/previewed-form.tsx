import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { RequestError, requestJson } from "@/components/data/request";
import { DialogForm } from "@/components/ui/dialog-form";
import { plainError } from "@/components/ui/plain-error";
import { RequestFailure } from "@/components/ui/request-failure";
import { useRefresh } from "./use-refresh";

interface Props<T> {
  /** Null until there is something to change. */
  readonly change: { readonly method: string; readonly path: string; readonly body?: object } | null;
  readonly submitLabel: string;
  readonly dangerous?: boolean;
  readonly show: (preview: T) => ReactNode;
  readonly onDone: () => void;
  /** The choices that make up the change. */
  readonly children?: ReactNode;
}

/** Asking again would get the same answer. */
const isRefusal = (error: Error): boolean =>
  error instanceof RequestError && error.status >= 400 && error.status < 500 && error.status !== 429;

/** A change that can be confirmed only once its dry run is on the screen. */
export function PreviewedForm<T>({ change, show, onDone, children, ...submit }: Props<T>): ReactNode {
  const refresh = useRefresh();
  const send = async (dry_run: boolean): Promise<T | null> =>
    change && requestJson<T>(`/api/v1${change.path}`, { method: change.method, body: { ...change.body, dry_run } });
  const { data, error, refetch, isLoading } = useQuery({
    queryKey: ["directory-preview", change],
    queryFn: () => send(true),
    enabled: change !== null,
    refetchOnWindowFocus: false,
  });
  return (
    <DialogForm
      {...submit}
      ready={Boolean(data) && !error}
      act={() => send(false)}
      onDone={() => {
        onDone();
        refresh();
      }}
    >
      {() => (
        <>
          {children}
          <div aria-live="polite" className="space-y-3 empty:hidden">
            {isLoading && <p className="text-muted">Checking which tokens this affects…</p>}
            {data && !error && show(data)}
          </div>
          {error &&
            (isRefusal(error) ? (
              <RequestFailure title="This cannot be done" error={plainError(error)} />
            ) : (
              <RequestFailure title="The change could not be checked" error={error} retry={refetch} />
            ))}
        </>
      )}
    </DialogForm>
  );
}
