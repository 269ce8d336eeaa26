/** The keeper's process. Its arguments are the session's folder and the server's process id. */
import { Keeper } from "./keeper.ts";

new Keeper(Deno.args[0], Number(Deno.args[1]));
