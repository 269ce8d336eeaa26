import { FileError, type FileErrorCode } from "../sessions/file_system.ts";

const CAUSES: Readonly<Record<FileErrorCode, string>> = {
  Lookup_failed: "no such file or folder",
  Node_already_exists: "it exists already",
  Permission_denied: "permission denied",
  Invalid_name: "that is no valid name",
  Name_too_long: "the name is too long",
  Not_empty: "the folder is not empty",
  No_space: "there is no space left",
  Unavailable: "it is not available",
};

/** Returns the error for `path`, with the code's usual words unless a `cause` is given. */
export function fileError(
  code: FileErrorCode,
  path: string,
  cause: string = CAUSES[code],
): FileError {
  return new FileError(code, `${path}: ${cause}`, cause);
}

/** Resolves to nothing if the operation fails with `code`. */
export async function unless<T>(
  code: FileErrorCode,
  operation: Promise<T>,
): Promise<T | undefined> {
  try {
    return await operation;
  } catch (error) {
    if (!(error instanceof FileError && error.code === code)) throw error;
  }
}

/** Resolves to the result, or to the `FileError` with which the operation failed. */
export async function attempt<T>(operation: Promise<T>): Promise<T | FileError> {
  try {
    return await operation;
  } catch (error) {
    if (error instanceof FileError) return error;
    throw error;
  }
}
