import type { DecisionCounter } from "@/lib/api/count-decisions";
import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Services } from "@/lib/api/services";
import type { Trace } from "@/lib/api/trace";
import type { User } from "@/lib/db/schema/directory";
import { decide } from "@/lib/policy/decide";
import type { Caller, Decision } from "@/lib/policy/types";
import { boundaryNamed } from "./named-boundary";
import type { Question } from "./questions";

/** Who is asked about. Never a browser session: a cookie says nothing about a call to another service. */
export interface Asking extends Pick<Services, "db" | "access" | "catalog"> {
  readonly caller: Exclude<Caller<User>, { kind: "session" }>;
  readonly now: Date;
  readonly origin: string;
  readonly counter: DecisionCounter;
  readonly trace?: Trace;
}

export interface Judgement {
  readonly question: Question;
  readonly decision: Decision;
  readonly boundary: FoundBoundary | null;
}

/** Decides and logs one question, on the boundary that it names. */
export function judge(asking: Asking, question: Question, boundary: FoundBoundary | null): Judgement {
  const { catalog, caller, now, counter } = asking;
  const { requirement, permissions, operation, eachRow } = question;
  const decision = decide({ catalog, caller, requirement, boundary, now });
  if (decision.allowed && eachRow) counter.listed(permissions, eachRow.type, null, operation);
  else counter.decided(decision, boundary, permissions, operation);
  return { question, decision, boundary };
}

/** In order. Questions that name one boundary share its look-up. */
export async function judgeAll(asking: Asking, questions: readonly Question[]): Promise<Judgement[]> {
  const lookUps = new Map<string, Promise<FoundBoundary | null>>();
  const boundaries = await Promise.all(
    questions.map(({ boundary }) => {
      const key = JSON.stringify(boundary);
      if (!lookUps.has(key)) lookUps.set(key, boundaryNamed(asking, boundary));
      return lookUps.get(key);
    }),
  );
  return questions.map((question, index) => judge(asking, question, boundaries[index] ?? null));
}
