import type { Request } from "../../components/base/env.ts";
import type { ProgramSession } from "../../components/base/sessions/program.ts";
import type { Programs } from "../../components/core/programs.ts";

/** The label of the window that shows whether typing still arrives. */
export const PROBE = "probe";

const READ_AND_DROP = "stty -isig -ixon -icanon; cat </dev/tty >/dev/null &";

/**
 * Each writes for ever, and reads what is typed without ever running it. They use colours, wide
 * characters, links, titles, bells, the alternate screen, the mouse and the kitty keyboard.
 */
const OUTPUTS = [
  String
    .raw`printf '\033[3%dmline %d of a build log that is long enough to wrap\033[0m\n' $((n%8)) $n`,
  String.raw`printf '漢字 é 😀 notes.txt:2 https://example.org/%d\n\033]2;title %d\007' $n $n`,
  String
    .raw`printf '\033[?1049h\033[?1003h\033[?1006h\033[%d;%dH\033[7m %d \033[0m' $((n%20)) $((n%60)) $n`,
  String.raw`printf '\033[=31u\033[?2004h\033[?1004h\033[?2026h\r%d%%\033[K\033[?2026l\033[6n' $n`,
  String.raw`seq $n $((n+40)); [ $((n%9)) = 0 ] && printf '\a\033]133;A\007\033]9;done\007'`,
];

/** Returns a Program service that runs one of the busy programs, whatever it is asked to run. */
export function standIns(programs: Programs): Pick<Programs, "open"> {
  let launches = 0;
  return {
    open(request: Request<"Program">): ProgramSession {
      const session = programs.open(request);
      const launch = session.launch.bind(session);
      session.launch = ({ size }) => {
        const output = OUTPUTS[launches++ % OUTPUTS.length];
        const busy = `${READ_AND_DROP} n=0; while n=$((n+1)); do ${output}; sleep 0.2; done`;
        launch({ size, argv: request.label === PROBE ? ["cat"] : ["sh", "-c", busy] });
      };
      return session;
    },
  };
}
