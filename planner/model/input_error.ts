/** A mistake in what the user gave, as opposed to a fault of ours. Commands print its message and exit 2. */
export class InputError extends Error {
  override name = "InputError";
}
