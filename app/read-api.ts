import { headers } from "next/headers";
import { notFound, redirect } from "next/navigation";
import { cache } from "react";
import type { TokenPageView } from "@/lib/api/pages/tokens";
import { heldApi, PAGE_KEY_HEADER, pageTraces } from "@/lib/server/api-holder";

/** Pages get their data from the API, in process and as the visitor, so they can show nothing that it would refuse. */
export async function askApi(path: string): Promise<Response> {
  const incoming = await headers();
  const url = new URL(`/api/v1${path}`, `http://${incoming.get("host")}`);
  const trace = pageTraces().get(incoming.get(PAGE_KEY_HEADER) ?? "");
  return (await heldApi()).fetch(new Request(url, { headers: { cookie: incoming.get("cookie") ?? "" } }), { trace });
}

/** A refusal leads to sign-in, or to the page for what is not there. */
export async function openApi(path: string): Promise<Response> {
  const response = await askApi(path);
  if (response.status === 401)
    redirect(`/sign-in?next=${encodeURIComponent((await headers()).get("x-page-path") ?? "/")}`);
  if (response.status === 403 || response.status === 404) notFound();
  if (!response.ok) throw new Error(`The API answered ${response.status} for a page's data.`);
  return response;
}

export const readApi = async <T>(path: string): Promise<T> => (await openApi(path)).json();

export const readToken = cache(
  (id: string): Promise<TokenPageView> => (/^\d+$/.test(id) ? readApi(`/pages/tokens/${id}`) : notFound()),
);

export interface PageProps {
  readonly searchParams: Promise<Record<string, string | string[] | undefined>>;
}

export async function queryOf({ searchParams }: PageProps): Promise<URLSearchParams> {
  const pairs = Object.entries(await searchParams).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, value.replaceAll("\0", "")]),
  );
  return new URLSearchParams(pairs);
}
