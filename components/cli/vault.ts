import type { Command } from "commander";
import { type Finish, withExamples } from "./program.ts";
import type * as Actions from "./vault_actions.ts";

/** Adds `vault` and its subcommands to the command line's grammar. */
export function addVaultCommands(root: Command, finish: Finish): void {
  const vault = withExamples(
    root.command("vault").description("keep files in an encrypted image").helpCommand(true),
    ["nitwm vault init ~/safe --size 16M", "make a vault"],
    ["nitwm vault put ~/safe notes.txt < notes.txt", "store a file in it"],
    ["nitwm vault get ~/safe notes.txt", "print that file"],
  );
  /** Each subcommand runs the action of its name. */
  const sub = (name: keyof typeof Actions, args: string, summary: string): Command =>
    vault.command(`${name} ${args}`).description(summary).allowExcessArguments(false)
      .option("--passphrase-file <file>", "read the passphrase from a file instead of asking")
      .option("--anchor <dir>", "the folder of the trust anchor (default: the vault's)")
      .action(async function (this: Command): Promise<void> {
        const [dir, file] = this.args;
        await finish((await import("./vault_actions.ts"))[name]({ ...this.opts(), dir, file }));
      });

  withExamples(
    sub("init", "<dir>", "make a new vault; one that exists is never overwritten")
      .option("--size <size>", "how much it can hold, with K, M, G or T", "16M"),
    ["nitwm vault init ~/safe --size 1G", "the image is sparse, so this is quick"],
    ["nitwm vault init ~/safe --anchor /media/key", "keep the trust anchor on another device"],
  );
  withExamples(
    sub("put", "<dir> <name>", "store standard input as a file, replacing it atomically"),
    ["tar c photos | nitwm vault put ~/safe 2025/photos.tar", "folders are made as needed"],
  );
  withExamples(
    sub("get", "<dir> <name>", "print a file, or nothing if any of it is damaged"),
    ["nitwm vault get ~/safe 2025/photos.tar | tar x", "unpack a stored archive"],
  );
  withExamples(
    sub("ls", "<dir>", "list the files, and empty folders with a slash")
      .option("-l, --long", "with sizes and times, and how full the vault is"),
    ["nitwm vault ls ~/safe --passphrase-file pass.txt", "without being asked"],
  );
  withExamples(
    sub("rm", "<dir> <name>", "remove a file or an empty folder"),
    ["nitwm vault rm ~/safe notes.txt", "works in a full vault too"],
  );
  withExamples(
    sub("check", "<dir>", "authenticate every block in use; exits with 1 on damage"),
    ["nitwm vault check ~/safe", "after restoring a backup"],
  );
  withExamples(
    sub("rekey", "<dir>", "encrypt everything again under a new key"),
    ["nitwm vault rekey ~/safe", "if it is interrupted, run it again to go on"],
  );
  withExamples(
    sub("extend", "<dir>", "make the image larger")
      .requiredOption("--by <size>", "by how much, with K, M, G or T"),
    ["nitwm vault extend ~/safe --by 4M", "room for about 4M more"],
  );
  withExamples(
    sub("passwd", "<dir>", "change the passphrase")
      .option("--new-passphrase-file <file>", "read the new one from a file instead of asking"),
    ["nitwm vault passwd ~/safe && nitwm vault rekey ~/safe", "after the old one has leaked"],
  );
}
