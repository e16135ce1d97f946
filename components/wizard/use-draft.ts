import { useCallback, useEffect, useState } from "react";
import { listed } from "@/components/words/phrases";
import { type Draft, type Setting, withoutMisfits } from "./draft";
import type { Prefill } from "./prefill";

/** Tells what the wizard did to the draft. */
export interface DraftNotice {
  readonly title: string;
  readonly flags: readonly string[];
  readonly undo?: Draft;
}

interface State {
  readonly draft: Draft;
  readonly notice?: DraftNotice;
}

export interface DraftStore extends State {
  /** Absent while nothing has been entered. */
  readonly startOver?: () => void;
  /** Before leaving the page for good. */
  forget(): void;
  edit(change: (draft: Draft) => Draft): void;
  /** For a change of boundary: it drops the choices that no longer apply, and names them. */
  editAccess(change: (draft: Draft) => Draft): void;
  replace(draft: Draft, notice?: DraftNotice): void;
}

function stored(key: string): State | null {
  try {
    const state: State | null = JSON.parse(sessionStorage.getItem(key) ?? "null");
    return Array.isArray(state?.draft.parts) ? state : null;
  } catch {
    return null;
  }
}

function save(key: string, state: State | null): void {
  try {
    if (state) sessionStorage.setItem(key, JSON.stringify(state));
    else sessionStorage.removeItem(key);
  } catch {
    // Storage is full or switched off. The wizard works on; only a reload would start it afresh.
  }
}

const same = (a: Draft, b: Draft): boolean => JSON.stringify(a) === JSON.stringify(b);

function opening(key: string, setting: Setting, blank: Draft, prefill: Prefill | null): State {
  const before = stored(key) ?? { draft: blank };
  const { draft, dropped } = withoutMisfits((prefill ?? before).draft, setting);
  const flags =
    dropped.length > 0 ? [`Left out, because they are unknown or not available here: ${listed(dropped)}.`] : [];
  if (prefill)
    return {
      draft,
      notice: {
        title: prefill.title,
        flags: [...prefill.flags, ...flags],
        undo: same(before.draft, blank) ? undefined : before.draft,
      },
    };
  return {
    draft,
    notice: flags.length > 0 ? { title: "The catalog has changed since you began.", flags } : before.notice,
  };
}

/** A warning stays until it is dismissed. Its offer to undo ends, since that would take the later edit back too. */
const afterEdit = (notice?: DraftNotice): DraftNotice | undefined =>
  notice?.flags.length ? { ...notice, undo: undefined } : undefined;

function afterAccessChange(before: Draft, changed: Draft, setting: Setting): State {
  const { draft } = withoutMisfits(changed, setting);
  const lost = before.parts.flatMap((part) => {
    const kept = draft.parts.find(({ key }) => key === part.key)?.permissions ?? [];
    return part.permissions
      .filter((name) => !kept.includes(name))
      .map((name) => setting.permissions.get(name)?.title ?? name);
  });
  lost.push(...before.legacyScopes.filter((name) => !draft.legacyScopes.includes(name)));
  if (lost.length === 0) return { draft };
  return {
    draft,
    notice: {
      title: "That change dropped some permissions.",
      flags: [`No longer chosen: ${listed([...new Set(lost)])}.`],
      undo: before,
    },
  };
}

/** The draft lives in this tab's storage, so Back, a reload and signing in again lose nothing. It holds no secret. */
export function useDraft(purpose: string, setting: Setting, blank: Draft, prefill: Prefill | null): DraftStore {
  const key = `scopewright.draft.1.${setting.facts.username}.${purpose}`;
  const [state, setState] = useState(() => opening(key, setting, blank, prefill));
  useEffect(() => save(key, same(state.draft, blank) ? null : state), [key, state, blank]);
  const edit = useCallback<DraftStore["edit"]>(
    (change) => setState(({ draft, notice }) => ({ draft: change(draft), notice: afterEdit(notice) })),
    [],
  );

  return {
    ...state,
    startOver: same(state.draft, blank)
      ? undefined
      : () => setState({ draft: blank, notice: { title: "Started over.", flags: [], undo: state.draft } }),
    forget: () => save(key, null),
    edit,
    editAccess: (change) =>
      setState(({ draft, notice }) => ({
        notice: afterEdit(notice),
        ...afterAccessChange(draft, change(draft), setting),
      })),
    replace: (draft, notice) => setState({ draft, notice }),
  };
}
