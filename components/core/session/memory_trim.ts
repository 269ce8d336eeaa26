/**
 * Giving memory back to the system when a burst of work is over. The server is started with
 * `DENO_USR2_MEMORY_TRIM`, so Deno answers SIGUSR2 with a full collection and `malloc_trim`. A V8
 * flag for `gc()` would make the code cache miss at every start.
 */

/** How long nothing must have changed. Longer than the pause between two saves of a busy desktop. */
const QUIET_MS = 1500;
/** Less growth than this is not worth the pause of a full collection. */
const GROWTH_BYTES = 8 << 20;

/** Returns a function to call now and then during work. One timer runs after the last call. */
export function trimWhenQuiet(): () => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lowest = 0;
  // Where the runtime does not know the variable, the signal must still be harmless.
  Deno.addSignalListener("SIGUSR2", () => {});
  const trim = (): void => {
    const { rss } = Deno.memoryUsage();
    lowest = Math.min(lowest, rss);
    if (rss - lowest < GROWTH_BYTES) return;
    Deno.kill(Deno.pid, "SIGUSR2");
    timer = setTimeout(() => lowest = Deno.memoryUsage().rss, QUIET_MS / 10);
  };
  return () => {
    clearTimeout(timer);
    timer = setTimeout(trim, QUIET_MS);
  };
}
