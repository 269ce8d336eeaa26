import { unknown } from "../../config/nearest.ts";
import { messageOf, Problem } from "../../config/problem.ts";
import type { InputEvent } from "../../terminal/keys/event.ts";
import { hostPath } from "../base/path.ts";
import { type Activity, Task } from "./activity.ts";
import { parseArguments } from "./arguments.ts";
import type { Call, Caller, Command, Controls } from "./command.ts";
import { COMMANDS } from "./table.ts";
import { type Keyboard, Typist } from "./typist.ts";
import { splitWords, type Word } from "./words.ts";

/** Key bindings may press each other's keys this deep. */
const MOST_DEPTH = 16;
/** The lines across which a sequence begun by `input` may go on. */
const CONTINUES_INPUT = /^\s*(input\s|sleep\s|#|$)/;

/** Returns the command of that name. */
export function commandNamed(name: string): Command {
  const command = COMMANDS.find((command) => command.name === name);
  if (command) return command;
  throw new Problem(unknown("command", name, COMMANDS.map(({ name }) => name)));
}

function literal(words: readonly string[]): Word[] {
  return words.map((text) => ({ text, quoted: false }));
}

/** Runs the commands of the one table on one desktop. */
export class Runner {
  readonly #typist: Typist;

  constructor(
    readonly controls: Controls,
    private readonly activity: Activity,
    private readonly keyboard: Keyboard,
  ) {
    this.#typist = new Typist(keyboard, controls.clock);
  }

  /** Runs a line, or literal words, and waits for all that it sets off, be it through keys. */
  async run(command: string | readonly string[], caller: Caller): Promise<void> {
    const signal = AbortSignal.any([this.activity.signal, ...caller.signal ? [caller.signal] : []]);
    if (!CONTINUES_INPUT.test(typeof command === "string" ? command : command.join(" "))) {
      this.#typist.flush();
      await this.#settled();
    }
    await this.runFor(new Task(0), command, { ...caller, signal });
    await this.#settled();
  }

  async #settled(): Promise<void> {
    do {
      await this.keyboard.delivered();
      await this.activity.idle();
      await this.controls.settled();
    } while (this.keyboard.delivered() || this.activity.busy);
  }

  /** Runs a command as part of `task`. */
  async runFor(task: Task, command: string | readonly string[], caller: Caller): Promise<void> {
    if (task.depth > MOST_DEPTH) {
      throw new Problem("a key binding presses its own key, bind its command to another");
    }
    const [name, ...words] = typeof command === "string" ? splitWords(command) : literal(command);
    if (!name) return;
    const entry = commandNamed(name.text);
    const { args, program, flags } = parseArguments(entry, words);
    const { activity, controls, keyboard } = this;
    let returned = false;
    const call: Call = {
      args,
      program,
      caller,
      typist: this.#typist,
      has: (flag) => flags.has(flag),
      value: (flag) => flags.get(flag)?.at(-1),
      values: (flag) => flags.get(flag) ?? [],
      path: (path) =>
        hostPath(path, caller.cwd ?? controls.windows.focused()?.port.info().cwd ?? controls.cwd),
      park: (waiting) => activity.park(task, waiting),
      later: (rest) =>
        void rest.catch((error) => {
          if (!controls.ending) controls.tell({ text: messageOf(error), warning: true });
        }),
      async input(events: Iterable<InputEvent>): Promise<void> {
        task.typing = true;
        const { promise: typed, resolve } = Promise.withResolvers<void>();
        const parked = activity.park(task, typed);
        try {
          for (const event of events) keyboard.submit(event);
          await keyboard.delivered();
        } finally {
          resolve();
          await parked;
          task.typing = false;
        }
      },
      run: (words) => {
        if (!returned) return this.runFor(task, words, caller);
        // What follows a dialog is the user's doing, so input and scripts wait for it.
        const next = activity.newTask();
        return activity.during(next, () => this.runFor(next, words, caller));
      },
    };
    await entry.run(controls, call);
    returned = true;
  }
}
