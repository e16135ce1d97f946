/** In milliseconds from the input event. */
export interface Painted {
  /** Until the screen showed the last change that lies within the window. */
  readonly visible: number;
  /** Until it showed the last change anywhere on the page. */
  readonly complete: number;
}

export interface PaintProbe {
  arm(): void;
  /** Resolves once the page has nothing left to do. */
  quiet(): Promise<void>;
  read(): Painted;
}

declare global {
  interface Window {
    paintProbe: PaintProbe;
  }
}

/**
 * Runs in the page. Event Timing ends at the next paint, which may hold only the typed letter and none of its results.
 * So each change to the page is joined by a speck of text, and Element Timing tells when that frame reached the screen.
 */
export function installPaintProbe(): void {
  const specks = document.documentElement.appendChild(document.createElement("div"));
  const shownAt = new Map<string, number>();
  let changes: { id: string; records: MutationRecord[] }[] = [];
  let inputAt: number | undefined;
  let count = 0;

  function mark(records: MutationRecord[]): void {
    const id = String(count++);
    const speck = Object.assign(document.createElement("p"), { textContent: "." });
    speck.setAttribute("elementtiming", id);
    speck.style.cssText = "position:fixed;top:0;left:0;contain:layout;pointer-events:none";
    specks.append(speck);
    changes.push({ id, records });
  }

  function isInWindow(node: Node): boolean {
    const box = (node instanceof Element ? node : node.parentElement)?.getBoundingClientRect();
    return box !== undefined && box.bottom > 0 && box.top < window.innerHeight;
  }

  const isVisible = ({ addedNodes, target }: MutationRecord): boolean =>
    addedNodes.length > 0 ? [...addedNodes].some(isInWindow) : isInWindow(target);

  new PerformanceObserver((list) => {
    for (const entry of list.getEntries()) shownAt.set(Reflect.get(entry, "identifier"), entry.startTime);
  }).observe({ type: "element" });
  const watcher = new MutationObserver(mark);
  for (const type of ["keydown", "pointerdown"])
    window.addEventListener(type, (event) => (inputAt ??= event.timeStamp), true);
  window.addEventListener("input", () => inputAt !== undefined && mark([]), true);

  window.paintProbe = {
    arm() {
      specks.replaceChildren();
      changes = [];
      inputAt = undefined;
      watcher.observe(document.body, { subtree: true, childList: true, attributes: true, characterData: true });
    },
    async quiet() {
      const deadline = performance.now() + 20_000;
      let seen: number;
      do {
        if (performance.now() > deadline)
          throw new Error("The page did not come to rest, or a change was not painted.");
        seen = count;
        await new Promise((resolve) => setTimeout(resolve, 60));
        // Runs after all other work. Chromium can hold an idle callback back for seconds on a page at rest.
        await scheduler.postTask(() => {}, { priority: "background" });
      } while (seen !== count || changes.some(({ id }) => !shownAt.has(id)));
    },
    read() {
      watcher.disconnect();
      const last = (some: typeof changes): number => {
        const time = Math.max(...some.map(({ id }) => shownAt.get(id) ?? Number.NaN)) - (inputAt ?? Number.NaN);
        if (!(time > 0)) throw new Error("No input was seen, or it painted nothing, or the page went on changing.");
        return time;
      };
      return {
        visible: last(changes.filter(({ records }) => records.length === 0 || records.some(isVisible))),
        complete: last(changes),
      };
    },
  };
}
