const HERE = "http://here.invalid";

/** Where to go after signing in. A link may name only a page of this server, never another site. */
export function localPath(wanted: string | null): string {
  const url = wanted?.startsWith("/") ? URL.parse(wanted, HERE) : null;
  const isPage = url?.origin === HERE && !/^\/(\/|api\/|sign-in)/.test(url.pathname);
  return isPage ? url.pathname + url.search : "/tokens";
}
