/** What the server's process runs. It finds the listening socket and its link to the keeper open. */
import { closeOnExec } from "../../../terminal/os/libc.ts";
import { Poller } from "../../../terminal/os/poller.ts";
import { KeeperLink } from "./keeper_link.ts";
import { LINK_FD, LISTENER_FD } from "./protocol.ts";
import { rehearseTyping } from "./rehearsal.ts";
import { Server } from "./server.ts";

// Every session needs these at once, and one import is much quicker than a dozen lazy ones.
import "../../decorator/mod.ts";
import "../../event_filter/mod.ts";
import "../../fs_report/mod.ts";
import "../../fs_rom/mod.ts";
import "../../global_keys_handler/mod.ts";
import "../../key_hints/mod.ts";
import "../../layouter/mod.ts";
import "../../lx_fs/mod.ts";
import "../../nitpicker/mod.ts";
import "../../panel/mod.ts";
import "../../report_rom/mod.ts";
import "../../terminal/mod.ts";
import "../../wm/mod.ts";

/** Starts the server, and resolves when it is up and warm. */
export async function serve(): Promise<void> {
  [LISTENER_FD, LINK_FD].forEach(closeOnExec);
  const poller = new Poller();
  const keeper = new KeeperLink(poller);
  const cause = await keeper.handedOver;
  if (!cause) Deno.exit(1);

  const server = new Server(keeper, poller);
  addEventListener("error", ({ error }) => server.crash(error));
  addEventListener("unhandledrejection", ({ reason }) => server.crash(reason));
  Deno.addSignalListener("SIGTERM", () => {
    const message = "The session was ended by a signal; its layout is saved";
    server.end({ status: 143, message, forget: false, sweep: true });
  });
  await server.start(cause).catch((error) => server.crash(error));
  await rehearseTyping().catch((error) => console.error(error));
}
