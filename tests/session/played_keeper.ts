import type { Held } from "../../components/core/session/keeper_link.ts";
import { close, duplicate } from "../../terminal/os/libc.ts";

/** Holds things as a keeper does, but in this process. */
export class PlayedKeeper implements Disposable {
  readonly held = new Map<string, Held>();

  hold(name: string, { data, fds }: Held): void {
    const copies = fds.map((fd) => duplicate(fd));
    this.held.get(name)?.fds.forEach(close);
    this.held.set(name, { data: JSON.parse(JSON.stringify(data)), fds: copies });
  }

  [Symbol.dispose](): void {
    for (const { fds } of this.held.values()) fds.forEach(close);
  }
}
