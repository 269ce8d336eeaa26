/** How a script or a test of the autopilot ended. */
export interface TestResult {
  readonly name: string;
  readonly outcome: "ok" | "failed" | "skipped";
  readonly ms: number;
  /** One line. */
  readonly cause: string;
  /** What helps to understand a failure: the screen, or the end of the log. */
  readonly detail?: string;
}
