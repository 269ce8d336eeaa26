/** What a session is called, where it keeps things, and what its programs inherit. */
import { causeOf, Problem } from "../../../config/problem.ts";
import { exists } from "../../base/disk/status.ts";
import type { Overrides, Variables } from "../program_environment.ts";
import { stateHomeOf } from "../user_folders.ts";
import type { KeeperLink } from "./keeper_link.ts";
import type { SessionRecord } from "./protocol.ts";
import {
  checkName,
  freeName,
  lastingSocket,
  parentOf,
  remove,
  socketPath,
  whileLocked,
  withdrawName,
} from "./sockets.ts";
import { STATE_FILE } from "./state_file.ts";

/** These belong to a login rather than to a user, so each attach brings new ones. */
const LOGIN_VARIABLES = [
  "SSH_AUTH_SOCK",
  "SSH_AGENT_PID",
  "SSH_ASKPASS",
  "SSH_CLIENT",
  "SSH_CONNECTION",
  "KRB5CCNAME",
  "DISPLAY",
  "XAUTHORITY",
  "WINDOWID",
  "WAYLAND_DISPLAY",
  "DBUS_SESSION_BUS_ADDRESS",
  "XDG_CURRENT_DESKTOP",
  "XDG_SESSION_DESKTOP",
  "XDG_SESSION_TYPE",
  "SWAYSOCK",
  "I3SOCK",
  "HYPRLAND_INSTANCE_SIGNATURE",
  "WSL_INTEROP",
];

function loginOf(env: Variables): Overrides {
  return Object.fromEntries(LOGIN_VARIABLES.map((name) => [name, env[name]]));
}

/** Moves a folder's content into another, which may exist already. */
function moveInto(from: string, to: string): void {
  try {
    return Deno.renameSync(from, to);
  } catch (error) {
    if (!exists(to)) throw error;
  }
  for (const { name, isDirectory } of [...Deno.readDirSync(from)]) {
    (isDirectory ? moveInto : Deno.renameSync)(`${from}/${name}`, `${to}/${name}`);
  }
  remove(from);
}

/** The session's record, of which the keeper always has the latest. */
export class SessionIdentity {
  #record: SessionRecord;

  constructor(private readonly keeper: KeeperLink) {
    this.#record = JSON.parse(new TextDecoder().decode(keeper.bytesOf("session")));
  }

  get record(): SessionRecord {
    return this.#record;
  }

  /** The folder that holds the state folders of all sessions. */
  get stateHome(): string {
    return stateHomeOf(this.#record.env);
  }

  get stateFolder(): string {
    return `${this.stateHome}/${this.#record.name}`;
  }

  /** The newest client's variables; those that it lacks are there as `undefined`. */
  get login(): Overrides {
    return loginOf(this.#record.login ?? this.#record.env);
  }

  update(changes: Partial<SessionRecord>): void {
    const before = JSON.stringify(this.#record);
    const after = JSON.stringify({ ...this.#record, ...changes });
    if (after === before) return;
    this.#record = JSON.parse(after);
    this.keeper.holdBytes("session", [new TextEncoder().encode(after)], this.#record.name);
  }

  /** Notes the variables of a client that has just attached. */
  logIn(env: Variables): void {
    this.update({ login: loginOf(env) as Variables });
  }

  /** Moves the socket and the state folder. The old name still works from the session's windows. */
  async rename(name: string): Promise<void> {
    const { folder, name: former } = this.#record;
    if (checkName(name) === former) return;
    const sockets = parentOf(folder);
    const state = `${this.stateHome}/${name}`;
    await whileLocked(sockets, () => {
      if (!freeName(sockets, name)) {
        throw new Problem(`there is a session "${name}" already, choose another name`);
      }
      if (exists(`${state}/${STATE_FILE}`)) {
        throw new Problem(`a session "${name}" is saved in ${state}, choose another name`);
      }
      try {
        Deno.linkSync(lastingSocket(folder), socketPath(sockets, name));
        remove(socketPath(folder, name));
        Deno.linkSync(lastingSocket(folder), socketPath(folder, name));
        if (exists(this.stateFolder)) moveInto(this.stateFolder, state);
      } catch (error) {
        withdrawName(folder, name);
        throw new Problem(`cannot rename the session: ${causeOf(error)}`, { status: 1 });
      }
      this.update({ name });
      withdrawName(folder, former);
    });
  }
}
