/**
 * Runs one of worker.js's jobs off the main thread. While it is busy only the latest request waits, so a dragged slider
 * never builds a queue. `onReply` gets each reply, and whether another is on its way.
 */
export function background(job, onReply) {
  let worker;
  let busy = false;
  let waiting;

  function finish(reply) {
    busy = false;
    const next = waiting;
    waiting = undefined;
    if (next) request(next);
    onReply(reply, busy);
  }

  function request(input) {
    if (busy) return void (waiting = input);
    busy = true;
    worker ??= new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => finish(data);
    worker.onerror = () => {
      worker = undefined;
      finish({
        error: {
          message: "The calculation stopped unexpectedly. The data may be too large for this device.",
        },
      });
    };
    worker.postMessage({ job, input });
  }

  return request;
}
