import { join } from "node:path";
import { InputError } from "../../planner/model/input_error.ts";
import { causeOf, DATABASE_FILE } from "./folder.ts";
import type { Mutation } from "./journal.ts";
import { LENGTH_KEY, seal } from "./lines.ts";
import { Tally } from "./tally.ts";

/** Writes a database through Deno KV. KV changes any that it opens, so it waits until the checks are done. */
export class Commits implements Disposable {
  #kv?: Deno.Kv;
  readonly #tally: Tally;

  constructor(private readonly folder: string) {
    this.#tally = new Tally(folder);
  }

  /** Makes an empty store. */
  async create(): Promise<void> {
    await this.open();
    await this.commit([{ key: LENGTH_KEY, value: seal("0") }], 0).catch((error) => this.#refuse(error));
  }

  /** The first commit does this itself, but would tell of a failure only then. */
  async open(): Promise<Deno.Kv> {
    try {
      return this.#kv ??= await Deno.openKv(join(await Deno.realPath(this.folder), DATABASE_FILE));
    } catch (error) {
      this.#refuse(error);
    }
  }

  /** Makes the mutations durable, all or none. They bring the journal to `length` lines. */
  async commit(mutations: Mutation[], length: number): Promise<void> {
    const operation = (this.#kv ?? await this.open()).atomic();
    for (const { key, value } of mutations) {
      value === undefined ? operation.delete(key) : operation.set(key, value);
    }
    await operation.commit();
    this.#tally.write(length);
  }

  [Symbol.dispose](): void {
    this.#tally[Symbol.dispose]();
    this.#kv?.close();
  }

  #refuse(error: unknown): never {
    throw new InputError(
      `${join(this.folder, DATABASE_FILE)}: the store cannot be opened: ${causeOf(error)}`,
    );
  }
}
