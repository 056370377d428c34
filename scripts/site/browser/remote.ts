/** Remote procedure calls to a worker that can be terminated during a call. */

// deno-lint-ignore no-explicit-any
type Service = Record<string, (argument: any, onProgress: (progress: any) => void) => unknown>;

type Reply = { id: number } & ({ progress: unknown } | { value: unknown } | { failure: string });

/** Rejects the calls that were pending when their worker was stopped. */
export class WorkerStoppedError extends Error {}

/** In a worker, handles the calls of a `Remote`. */
export function exposeService(service: Service): void {
  const sendReply = globalThis.postMessage.bind(globalThis) as (reply: Reply) => void;
  globalThis.addEventListener("message", async (event) => {
    const { id, name, argument } = (event as MessageEvent).data;
    try {
      sendReply({
        id,
        value: await service[name](argument, (progress) => sendReply({ id, progress })),
      });
    } catch (error) {
      sendReply({ id, failure: error instanceof Error ? error.message : String(error) });
    }
  });
}

/** A worker whose script is `SCRIPT.js`, in the same directory as the page's script. */
export class Remote<S extends Service> {
  readonly #worker: Worker;
  readonly #calls = new Map<
    number,
    PromiseWithResolvers<unknown> & { onProgress(progress: unknown): void }
  >();
  #lastId = 0;
  #stopReason?: Error;

  constructor(script: string) {
    this.#worker = new Worker(new URL(`${script}.js`, import.meta.url), { type: "module" });
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const call = this.#calls.get(data?.id);
      if (!call) return;
      if ("progress" in data) return call.onProgress(data.progress);
      this.#calls.delete(data.id);
      if ("failure" in data) call.reject(new Error(data.failure));
      else call.resolve(data.value);
    };
    this.#worker.onerror = ({ message }) =>
      this.stop(new Error(message ?? "the library could not be loaded; reload the page"));
  }

  /** Whether the worker was stopped, or terminated by an uncaught error. */
  get hasEnded(): boolean {
    return this.#stopReason !== undefined;
  }

  call<Name extends keyof S>(
    name: Name,
    argument: Parameters<S[Name]>[0],
    onProgress: Parameters<S[Name]>[1] = () => {},
  ): Promise<Awaited<ReturnType<S[Name]>>> {
    if (this.#stopReason) return Promise.reject(this.#stopReason);
    const call = { ...Promise.withResolvers<unknown>(), onProgress };
    this.#calls.set(++this.#lastId, call);
    this.#worker.postMessage({ id: this.#lastId, name, argument });
    return call.promise as Promise<Awaited<ReturnType<S[Name]>>>;
  }

  stop(reason: Error = new WorkerStoppedError()): void {
    this.#stopReason = reason;
    this.#worker.terminate();
    for (const { reject } of this.#calls.values()) reject(reason);
    this.#calls.clear();
  }
}
