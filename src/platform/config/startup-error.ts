/** A problem that the operator can fix. The CLI prints its message as one line, without a stack. */
export class StartupError extends Error {
  override readonly name = "StartupError";
}
