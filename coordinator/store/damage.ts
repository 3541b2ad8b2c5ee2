import { shellWord } from "../../files/shell.ts";
import { printable } from "../../experiments/statistics/format.ts";
import { InputError } from "../../planner/model/input_error.ts";

/** The disk did not take a write, or give a read. Nothing of that write was stored. */
export class StoreError extends InputError {}

/** What is on the disk is not what was stored. The message names the way out. */
export class DamageError extends StoreError {
  /** `finding` may quote the damaged bytes. */
  constructor(dir: string, readonly file: string, readonly finding: string, whileOpening = true) {
    super(
      `${file}: the store ${whileOpening ? "cannot be opened, as it is" : "is"} damaged: ` +
        `${printable(finding).slice(0, 300)}. \`harrier repair ${shellWord(dir)}\` keeps the original and ` +
        `salvages what can be read`,
    );
  }
}
