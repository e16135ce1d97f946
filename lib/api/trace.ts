/** What the server learns of one request, for its log line and its metrics. It has no room for the caller's own text. */
export interface Trace {
  readonly id: string;
  /** The declared name: `GET /api/v4/projects/:id`. It is a metric's label, so it never comes from the request. */
  operation: string;
  /** Why the request was refused, as the reply's `reason` says. */
  reason: string | undefined;
  tokenId: number | undefined;
  userId: number | undefined;
  /** Counts bytes of the body against the memory that all requests share, and says whether there is room. */
  hold(bytes: number): boolean;
}
