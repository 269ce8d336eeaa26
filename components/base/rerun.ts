import type { Env } from "./env.ts";

/** After so many runs in a row it rests, or else a flood would keep every command from ending. */
const MOST_IN_A_ROW = 3;
const REST_MS = 20;

/**
 * Returns a function that has `work` done, as part of the current command. Calls that come while it
 * is under way merge into one more run.
 */
export function rerunning(env: Env, work: () => Promise<void>): () => void {
  let running = false;
  let wanted = false;
  const run = async (): Promise<void> => {
    for (let round = 0; wanted && round < MOST_IN_A_ROW; round++) {
      wanted = false;
      await work();
    }
    running = wanted;
    if (wanted) env.realClock.after(REST_MS, () => env.track(run()));
  };
  return env.guard(() => {
    wanted = true;
    if (running) return;
    running = true;
    env.track(run());
  });
}
