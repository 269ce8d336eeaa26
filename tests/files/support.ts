import { decodeText } from "../../components/base/bytes.ts";
import type { FileSystem } from "../../components/base/sessions/file_system.ts";
import { startBench } from "../support/bench_env.ts";

/** Returns a file server's start. */
export function server(name: string, binary: string, config: string, attrs = "") {
  return `<start name="${name}" ${attrs}><binary name="${binary}"/>
    <provides><service name="File_system"/></provides><config>${config}</config></start>`;
}

export const ANYONE = '<default-policy root="/" writeable="yes"/>';

/** Returns a route to a file server, and for all else to the parent. */
export function routeTo(name: string, rules = "") {
  return `<route>${rules}<service name="File_system"><child name="${name}"/></service>
    <any-service><parent/></any-service></route>`;
}

/** Runs `starts`, with clients `ed` and `sh` whose sessions go to the start named `fs`. */
export async function startServers(starts: string) {
  const clients = ["ed", "sh"].map((name) =>
    `<start name="${name}"><binary name="peer"/>${routeTo("fs")}</start>`
  );
  const bench = await startBench(starts + clients.join(""));
  const open = (label?: string, writeable = true, client = "ed") =>
    bench.env(client).open("File_system", { label, writeable });
  return Object.assign(bench, { open });
}

export const textOf = async (files: FileSystem, path: string) => decodeText(await files.read(path));
