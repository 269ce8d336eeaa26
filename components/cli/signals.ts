/** The signals that would end nitwm, each with the status that a shell reports for that. */
const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGQUIT: 131, SIGTERM: 143 } as const;

/** The exit status after Ctrl+C. */
export const INTERRUPTED_STATUS: number = STATUSES.SIGINT;

/** Catches those signals until the result is disposed. `leave` gets the status to exit with. */
export function onEndingSignal(leave: (status: number) => void): Disposable {
  const listeners = new DisposableStack();
  for (const [signal, status] of Object.entries(STATUSES) as [Deno.Signal, number][]) {
    const listener = (): void => leave(status);
    Deno.addSignalListener(signal, listener);
    listeners.defer(() => Deno.removeSignalListener(signal, listener));
  }
  return listeners;
}
