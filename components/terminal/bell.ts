import type { Env } from "../base/env.ts";
import { optional } from "../base/services.ts";
import type { AudioOutSession } from "../base/sessions/audio_out.ts";
import type { HostSession } from "../base/sessions/host.ts";

/** A window's bell. It becomes a channel of the mixer when it first rings. */
export class Bell {
  #sessions?: Promise<[HostSession | undefined, ...(AudioOutSession | undefined)[]]>;

  constructor(private readonly env: Env) {}

  /** Rings as the mixer says or, where there is no mixer, the terminal's own bell. */
  ring(): void {
    const { env } = this;
    this.#sessions ??= Promise.all([
      optional(env.open("Host", {})),
      ...["left", "right"].map((channel) =>
        optional(env.open("Audio_out", { label: channel, channel }))
      ),
    ]);
    env.track(this.#sessions.then(env.guard(([host, ...channels]) => {
      if (channels.map((channel) => channel?.ring() ?? true).includes(true)) host?.bell();
    })));
  }
}
