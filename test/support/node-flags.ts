// V8's optimizing compilers cost a process that lives for seconds more than they save, most of all on PGlite.

export const UNOPTIMIZED_WASM = "--liftoff-only";
export const SHORT_LIVED = ["--no-opt", UNOPTIMIZED_WASM];
