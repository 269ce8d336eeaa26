const SIGNALS = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;

/** The exit status after Ctrl+C. */
export const INTERRUPTED_STATUS = 128 + SIGNALS.SIGINT;

/** Catches the signals that would end nitwm before its programs. `leave` gets the status to exit with. */
export function onEndingSignal(leave: (status: number) => void): void {
  for (const [signal, number] of Object.entries(SIGNALS)) {
    Deno.addSignalListener(signal as Deno.Signal, () => leave(128 + number));
  }
}
