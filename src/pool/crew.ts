import { AkmeError } from "../errors.js";
import type { Setup, Task } from "./protocol.js";
import { Thread, workerFailed } from "./thread.js";
import type { WorkerLike } from "./thread.js";

/** A task, and what to do with its output. */
export interface Step {
  task: Task;
  finish(output: unknown): void;
}

/** Spreads steps over the workers. Each is made only when a worker is ready for it. */
export type Distribute = (setup: Setup, steps: Iterator<Step>) => Promise<void>;

/** With a second task queued, a worker need not wait for the calling thread. */
const TASKS_IN_FLIGHT = 2;

/** Lazily started workers that take one job at a time. */
export class Crew {
  readonly size: number;
  private readonly createWorker: () => WorkerLike;
  private readonly threads: Thread[] = [];
  private readonly cancellers = new Set<(reason: unknown) => void>();
  private queue: Promise<unknown> = Promise.resolve();
  private closed = false;

  constructor(size: number, createWorker: () => WorkerLike) {
    this.size = size;
    this.createWorker = createWorker;
  }

  /** Runs a job after those before it. If it fails or is aborted, its workers are ended at once. */
  run<T>(signal: AbortSignal | undefined, job: (distribute: Distribute) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.closed) throw new AkmeError("pool-closed", "The pool is closed. Create another.");
      let cancelled: { reason: unknown } | undefined;
      let distributing = false;
      const cancel = (reason: unknown) => {
        cancelled ??= { reason };
        if (distributing) for (const thread of this.threads) void thread.stop(reason);
        distributing = false;
        reject(reason);
      };
      const abort = () => cancel(new AkmeError("aborted", "The job was aborted.", { cause: signal?.reason }));
      if (signal?.aborted) return abort();
      signal?.addEventListener("abort", abort);
      this.cancellers.add(cancel);

      const distribute: Distribute = async (setup, steps) => {
        if (cancelled) throw cancelled.reason;
        distributing = true;
        const ready: Thread[] = [];
        const lane = async (slot: number) => {
          for (let next; !cancelled && !(next = steps.next()).done;) {
            ready[slot] ??= this.prepared(slot, setup);
            const output = await ready[slot].run(next.value.task);
            if (!cancelled) next.value.finish(output);
          }
        };
        await Promise.all(
          Array.from({ length: this.size * TASKS_IN_FLIGHT }, (_, i) => lane(i % this.size).catch(cancel)),
        );
        distributing = false;
        if (cancelled) throw (cancelled as { reason: unknown }).reason;
      };
      this.queue = this.queue
        .then(() => (cancelled ? undefined : job(distribute).then(resolve)))
        .catch(reject)
        .finally(() => {
          signal?.removeEventListener("abort", abort);
          this.cancellers.delete(cancel);
        });
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    const reason = new AkmeError("pool-closed", "The pool was closed before the job finished.");
    const stopped = this.threads.map((thread) => thread.stop(reason));
    for (const cancel of this.cancellers) cancel(reason);
    await Promise.all(stopped);
  }

  private prepared(slot: number, setup: Setup): Thread {
    try {
      if (!this.threads[slot] || this.threads[slot].dead)
        this.threads[slot] = new Thread(this.createWorker());
      this.threads[slot].prepare(setup);
    } catch (error) {
      throw workerFailed(`it could not be started (${String(error)})`);
    }
    return this.threads[slot];
  }
}
