/** Lets the programs of a private desktop reach it with `nitwm ctl`, as those of a session do. */
import { close } from "../../terminal/os/libc.ts";
import type { Poller } from "../../terminal/os/poller.ts";
import { listen } from "../../terminal/os/socket.ts";
import type { Desktop } from "./desktop.ts";
import type { Opening, Reception } from "./session/reception.ts";
import type { ClientChannel } from "./session/viewer.ts";

/** What `NITWM_SESSION` holds on a private desktop. */
export const SCRIPT_SESSION = "script";

/** A socket in the programs' private folder. The code that serves it is loaded on first use. */
export class ScriptDoor implements Disposable {
  readonly #resources = new DisposableStack();

  constructor(private readonly desktop: Promise<Desktop>) {}

  open(folder: string, poller: Poller): void {
    const socket = `${folder}/${SCRIPT_SESSION}.sock`;
    const listener = this.#resources.adopt(listen(socket), close);
    const knock: Disposable = this.#resources.use(poller.watch(listener, {
      onReadable: async () => {
        knock[Symbol.dispose]();
        const { Reception } = await import("./session/reception.ts");
        if (this.#resources.disposed) return;
        const reception: Reception = new Reception(listener, {
          poller,
          socket,
          onOpening: (channel, opening) =>
            this.#serve(channel, opening, folder).then(() => reception.await(channel)),
        });
        this.#resources.defer(() => {
          reception.shut();
          for (const channel of reception.channels) channel.close();
        });
      },
    }));
  }

  async #serve(channel: ClientChannel, opening: Opening, folder: string): Promise<void> {
    if (opening.type === "attach") close(opening.tty);
    if (opening.type !== "run") {
      const message = "This window belongs to a script, not to a session: name one with -s NAME";
      return channel.send({ type: "done", status: 2, message });
    }
    const { RemoteCall } = await import("./session/remote_call.ts");
    const desktop = await this.desktop;
    if (channel.closed) return;
    channel.send(await new RemoteCall(channel, opening).run(desktop, opening.desktop === folder));
  }

  [Symbol.dispose](): void {
    this.#resources.dispose();
  }
}
