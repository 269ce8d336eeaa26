import { main } from "./components/cli/main.ts";

Deno.exit(await main(Deno.args));
