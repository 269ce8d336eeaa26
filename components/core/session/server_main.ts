/** The server's process. It finds the listening socket and its link to the keeper open. */
import { closeOnExec } from "../../../terminal/os/libc.ts";
import { Poller } from "../../../terminal/os/poller.ts";
import { KeeperLink } from "./keeper_link.ts";
import { LINK_FD, LISTENER_FD } from "./protocol.ts";
import { Server } from "./server.ts";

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
server.start(cause).catch((error) => server.crash(error));
