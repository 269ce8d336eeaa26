/** What commands need of the session that a desktop runs in. */
export interface SessionHooks {
  readonly name: string;
}
