import { Problem } from "../../../config/problem.ts";

/** A vault cannot do what was asked. The message never holds a key, a file's name or its text. */
export class VaultError extends Problem {
  constructor(message: string) {
    super(message, { status: 1 });
  }
}

export class WrongPassphrase extends VaultError {
  constructor() {
    super("wrong passphrase (or a damaged trust anchor)");
  }
}

/** The image or the anchor is not what was written. */
export class Damage extends VaultError {
  constructor(cause: string) {
    super(`the vault is damaged: ${cause}`);
  }
}

export class Full extends VaultError {
  constructor() {
    super("the vault is full, remove a file or extend it");
  }
}
