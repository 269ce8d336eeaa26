import { Problem } from "../../config/problem.ts";

/** A command that the user set off, with those that it runs in turn. */
export class Task {
  /** How many of its commands are running, and how many of those wait for something outside. */
  running = 0;
  parked = 0;
  /** It is typing, so a command that starts now is its doing. */
  typing = false;

  /** `depth` counts the bindings that pressed each other's keys to get here. */
  constructor(readonly depth: number) {}
}

/** A command holds the keys typed after it for at most this long. */
const PATIENCE_MS = 3000;

/** The commands that run on the user's behalf. Later input, and a script's next line, wait for them. */
export class Activity {
  readonly #tasks = new Set<Task>();
  readonly #ending = new AbortController();
  #wakers: (() => void)[] = [];

  /** Aborted when the desktop ends. */
  get signal(): AbortSignal {
    return this.#ending.signal;
  }

  get busy(): boolean {
    return this.#tasks.size > 0 && this.#tasks.values().some(({ parked }) => parked === 0);
  }

  /** Returns a task for a command that a key has set off just now. */
  newTask(): Task {
    const typing = [...this.#tasks].filter(({ typing }) => typing);
    return new Task(1 + Math.max(0, ...typing.map(({ depth }) => depth)));
  }

  /** Counts `work` as part of `task`. */
  async during<T>(task: Task, work: () => Promise<T>): Promise<T> {
    task.running++;
    this.#tasks.add(task);
    try {
      return await work();
    } finally {
      if (--task.running === 0) this.#tasks.delete(task);
      this.#wake();
    }
  }

  /** Lets input go on while `task` awaits `waiting`. */
  async park<T>(task: Task, waiting: Promise<T>): Promise<T> {
    task.parked++;
    this.#wake();
    try {
      return await waiting;
    } finally {
      task.parked--;
    }
  }

  /** Resolves when no command is at work. */
  async idle(): Promise<void> {
    while (this.busy) {
      const timer = setTimeout(() => {
        for (const task of this.#tasks) if (task.parked === 0) this.#tasks.delete(task);
        this.#wake();
      }, PATIENCE_MS);
      await new Promise<void>((wake) => this.#wakers.push(wake));
      clearTimeout(timer);
    }
  }

  /** Calls off what still waits. */
  end(): void {
    this.#ending.abort(new Problem("the session ended first", { status: 1 }));
  }

  #wake(): void {
    for (const wake of this.#wakers.splice(0)) wake();
  }
}
