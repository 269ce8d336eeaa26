import { unknown } from "../../../config/nearest.ts";
import { Problem } from "../../../config/problem.ts";
import type { VaultPort } from "../../base/window_port.ts";
import type { Command, Controls } from "../command.ts";

/** Returns the vault of the start `name`, or without a name the only one. */
function vaultOf({ windows }: Controls, name: string | undefined): VaultPort {
  const vaults = windows.all().filter(({ port }) => port.vault);
  const labels = vaults.map(({ label }) => label);
  if (vaults.length === 0) {
    throw new Problem('no vault runs, add a start with <binary name="file_vault"/> to the config');
  }
  if (name === undefined && vaults.length > 1) {
    throw new Problem(`there are several vaults, name one of ${labels.join(", ")}`);
  }
  const vault = vaults[name === undefined ? 0 : labels.indexOf(name)]?.port.vault;
  if (!vault) throw new Problem(unknown("vault", name!, labels));
  return vault;
}

export const COMMANDS: readonly Command[] = [
  {
    name: "unlock",
    usage: "[VAULT]",
    flags: { "passphrase-file": "FILE" },
    summary: "Open a vault's window, to create, unlock, rekey or extend it",
    async run(desktop, call): Promise<void> {
      const vault = vaultOf(desktop, call.args[0]);
      const file = call.value("passphrase-file");
      if (file === undefined) vault.show();
      else await call.park(vault.unlock(call.path(file)));
    },
  },
  {
    name: "lock-vault",
    usage: "[VAULT]",
    summary: "Lock a vault: cut its clients off, and drop its keys",
    run: (desktop, call) => call.park(vaultOf(desktop, call.args[0]).lock()),
  },
];
