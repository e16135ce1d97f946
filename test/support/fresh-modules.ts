import { vi } from "vitest";

// Test files share a process, so that the libraries load once and not for each file. Our own modules start afresh.
vi.resetModules();
// A file that mocks a module must therefore unmock it when it ends.
