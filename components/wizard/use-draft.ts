import { useCallback, useEffect, useState } from "react";
import { listed } from "@/components/words/phrases";
import { type Draft, emptyDraft, type Setting, withoutMisfits } from "./draft";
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

export const isBlank = (draft: Draft, setting: Setting): boolean =>
  JSON.stringify(draft) === JSON.stringify(emptyDraft(setting.facts));

function opening(key: string, setting: Setting, prefill: Prefill | null): State {
  const before = stored(key) ?? { draft: emptyDraft(setting.facts) };
  const { draft, dropped } = withoutMisfits((prefill ?? before).draft, setting);
  const flags = dropped.length > 0 ? [`Left out, as unknown or not for those places: ${listed(dropped)}.`] : [];
  if (prefill)
    return {
      draft,
      notice: {
        title: prefill.title,
        flags: [...prefill.flags, ...flags],
        undo: isBlank(before.draft, setting) ? undefined : before.draft,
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
export function useDraft(purpose: string, setting: Setting, prefill: Prefill | null): DraftStore {
  const key = `scopewright.draft.1.${setting.facts.username}.${purpose}`;
  const [state, setState] = useState(() => opening(key, setting, prefill));
  useEffect(() => {
    try {
      if (isBlank(state.draft, setting)) sessionStorage.removeItem(key);
      else sessionStorage.setItem(key, JSON.stringify(state));
    } catch {
      // Storage is full or switched off. The wizard works on; only a reload would start it afresh.
    }
  }, [key, state, setting]);

  const edit = useCallback<DraftStore["edit"]>(
    (change) => setState(({ draft, notice }) => ({ draft: change(draft), notice: afterEdit(notice) })),
    [],
  );
  return {
    ...state,
    edit,
    editAccess: (change) =>
      setState(({ draft, notice }) => ({
        notice: afterEdit(notice),
        ...afterAccessChange(draft, change(draft), setting),
      })),
    replace: (draft, notice) => setState({ draft, notice }),
  };
}
