import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, vi } from "vitest";

// Test files share a process, so that the libraries and lib/ load once, and stay compiled. The helpers under test/ hold
// each file's app, so they start afresh. Vitest has no public way to reset only some modules.
const LIB = join(import.meta.dirname, "../../lib/");
const modules = globalThis.__vitest_worker__?.evaluatedModules?.idToModuleMap ?? new Map();
const kept = [...modules].filter(([id]) => id.startsWith(LIB) && !id.endsWith(".test.ts"));

// A file that mocks a module shares none, before or after. It must still unmock that module when it ends.
const mocks = /\bvi\.(do)?mock\(/i.test(readFileSync(expect.getState().testPath, "utf8"));
if (mocks) afterAll(() => vi.resetModules());

if (!mocks) for (const [id] of kept) modules.delete(id);
vi.resetModules();
for (const [id, module] of kept) modules.set(id, module);
