import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { recordAudit } from "@/lib/governance/audit";
import { auditBatches, auditFilter, type NamedEvent, searchAudit } from "@/lib/governance/audit-search";
import { assertAskedForHere, type Columns, csvResponse, csvSchema } from "./csv";

const person = z.object({ id: z.int(), username: z.string().nullable() }).nullable();

const eventSchema = z.object({
  id: z.int(),
  created_at: z.iso.datetime(),
  action: z.string(),
  via: z.string(),
  actor: person,
  acted_as: person.describe("Set under sudo."),
  token: z.object({ id: z.int(), name: z.string().nullable() }).nullable().describe("The token that made the call."),
  address: z.string().nullable(),
  target: z.object({ type: z.string(), id: z.int(), name: z.string().nullable() }),
  before: z.unknown(),
  after: z.unknown(),
});
export type AuditEventJson = z.output<typeof eventSchema>;

const eventJson = ({ event, actor, actedAs, actorToken, target }: NamedEvent): AuditEventJson => ({
  id: event.id,
  created_at: event.createdAt.toISOString(),
  action: event.action,
  via: event.via,
  actor: event.actorUserId === null ? null : { id: event.actorUserId, username: actor },
  acted_as: event.actedAsUserId === null ? null : { id: event.actedAsUserId, username: actedAs },
  token: event.actorTokenId === null ? null : { id: event.actorTokenId, name: actorToken },
  address: event.address,
  target: { type: event.targetType, id: event.targetId, name: target },
  before: event.before,
  after: event.after,
});

const asJson = (value: unknown): string | null => (value === null ? null : JSON.stringify(value));

const COLUMNS: Columns<NamedEvent> = {
  id: ({ event }) => event.id,
  created_at: ({ event }) => event.createdAt.toISOString(),
  action: ({ event }) => event.action,
  via: ({ event }) => event.via,
  actor_id: ({ event }) => event.actorUserId,
  actor: ({ actor }) => actor,
  acted_as_id: ({ event }) => event.actedAsUserId,
  acted_as: ({ actedAs }) => actedAs,
  token_id: ({ event }) => event.actorTokenId,
  token: ({ actorToken }) => actorToken,
  address: ({ event }) => event.address,
  target_type: ({ event }) => event.targetType,
  target_id: ({ event }) => event.targetId,
  target: ({ target }) => target,
  before: ({ event }) => asJson(event.before),
  after: ({ event }) => asJson(event.after),
};

const reading = {
  method: "GET",
  base: "/api/v1",
  authorization: { permissions: ["read_audit_event"], boundaryType: "instance" },
} as const;

export const auditRoutes: Route[] = [
  route({
    ...reading,
    path: "/admin/audit_events",
    summary: "Search the audit log",
    params: paging.extend(auditFilter.shape).strict(),
    returns: z.array(eventSchema),
    handle: async ({ db, params }) => (await searchAudit(db, params, params)).map(eventJson),
  }),
  route({
    ...reading,
    path: "/admin/audit_events.csv",
    summary: "Export the audit log",
    params: auditFilter.strict(),
    returns: csvSchema,
    handle: async (context) => {
      assertAskedForHere(context);
      const { db, actor, params } = context;
      await recordAudit(db, actor, [{ action: "audit.exported", targetType: "instance", targetId: 0, after: params }]);
      return csvResponse(context, "audit", COLUMNS, auditBatches(db, params));
    },
  }),
];
