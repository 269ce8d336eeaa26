/**
 * `live` state outlasts a restart of the component or of the window manager and stays in memory.
 * `lasting` state outlasts a reboot on disk, so it holds no secret unless the user allows that.
 */
export type Lifetime = "live" | "lasting";

/** A component's state. It is a stored format: give `json` a version. */
export interface Saved {
  readonly json: unknown;
  /**
   * Written at once and not kept, so these may be views of the component's own memory. An array
   * that was given before is not written again, so changed bytes need a new view.
   */
  readonly blobs?: readonly Uint8Array[];
}

export interface CheckpointArgs {
  /** Called within two seconds of `changed()`, and before a restart. */
  readonly save: (lifetime: Lifetime) => Saved | undefined;
  /** Small state, such as ids and the focus, that is saved before anybody can see the change. */
  readonly eager?: boolean;
}

/** State kept for the session's owner until that is gone. */
export interface CheckpointSession extends Disposable {
  readonly restored?: Saved & { readonly lifetime: Lifetime };
  /** Cheap enough to call for every change. */
  changed(): void;
}
