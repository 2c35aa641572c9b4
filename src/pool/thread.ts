import { AkmeError, quote } from "../errors.js";
import { buffersOf } from "./protocol.js";
import type { Reply, Setup, Task } from "./protocol.js";

/** A Web Worker or a Node worker thread. */
export interface WorkerLike {
  postMessage(message: unknown, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
}

type Listen = (event: string, listener: (value: never) => void) => void;
type AnyWorker = WorkerLike & { on?: Listen; addEventListener?: Listen; ref?(): void; unref?(): void };

export function workerFailed(cause: string): AkmeError {
  return new AkmeError(
    "worker-failed",
    `A worker of the pool failed: ${cause}. The next call starts new workers.`,
  );
}

/** One worker, answering tasks in order. It keeps a Node process alive only while it has some. */
export class Thread {
  dead = false;
  private readonly worker: AnyWorker;
  private readonly waiting: { resolve(output: unknown): void; reject(error: unknown): void }[] = [];

  constructor(worker: AnyWorker) {
    if (
      ![worker?.postMessage, worker?.terminate, worker?.on ?? worker?.addEventListener].every(
        (method) => typeof method === "function",
      )
    ) {
      throw new TypeError(`createWorker must return a worker, not ${quote(worker)}`);
    }
    this.worker = worker;
    const die = (cause: string) => void this.stop(workerFailed(cause));
    if (worker.on) {
      worker.on("message", (reply: Reply) => this.receive(reply));
      worker.on("error", (error: unknown) => die(String(error)));
      worker.on("exit", (code: number) => die(`it exited with code ${code}`));
    } else {
      worker.addEventListener?.("message", (event: { data: Reply }) => this.receive(event.data));
      worker.addEventListener?.("error", (event: { message?: string }) =>
        die(
          event.message ??
            "its script did not load (if your bundler does not follow workers, pass createWorker)",
        ),
      );
    }
    (worker.on ?? worker.addEventListener)?.call(worker, "messageerror", () =>
      die("its reply could not be read"),
    );
    worker.unref?.();
  }

  prepare(setup: Setup): void {
    this.worker.postMessage(setup, []);
  }

  /** Runs a task, giving up its buffers. */
  run(task: Task): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.dead) throw workerFailed("it stopped between two tasks");
      this.worker.postMessage(task, buffersOf(task));
      this.waiting.push({ resolve, reject });
      this.worker.ref?.();
    });
  }

  async stop(reason: unknown): Promise<void> {
    if (this.dead) return;
    this.dead = true;
    for (const { reject } of this.waiting.splice(0)) reject(reason);
    await this.worker.terminate();
  }

  private receive(reply: Reply): void {
    if (this.dead) return;
    if (!reply || typeof reply !== "object" || !("output" in reply)) {
      void this.stop(workerFailed(reply?.failure ?? "it does not run akme/pool/worker"));
      return;
    }
    this.waiting.shift()?.resolve(reply.output);
    if (this.waiting.length === 0) this.worker.unref?.();
  }
}
