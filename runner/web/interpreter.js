// The page's side of the worker: one run at a time, and a fresh interpreter whenever one has to be ended.

/** `RUNTIME`, set by the build, names the worker and the files that it downloads. */
export function interpreter(base) {
  const queue = [];
  let worker = null;
  let loaded = null; // what the first worker downloaded and compiled, so that the next starts at once

  function finish(ending, { restart }) {
    if (restart) worker = void worker?.terminate();
    queue.shift().resolve(ending);
    if (queue.length) begin();
  }

  function fail(message) {
    queue[0].hear({ kind: "error", message });
    finish("failed", { restart: true });
  }

  function receive({ target, data }) {
    if (target !== worker || !queue.length) return;
    if (data.kind === "loaded") loaded = data.loaded;
    else if (data.kind === "fatal") fail(data.message);
    else if (data.kind === "done") finish("done", { restart: false });
    else queue[0].hear(data);
  }

  function begin() {
    try {
      if (!worker) {
        worker = new Worker(new URL(RUNTIME.worker, base));
        worker.onmessage = receive;
        worker.onerror = ({ target }) => target === worker && queue.length && fail("Python could not be started. Check your connection, and press Run again.");
      }
      worker.postMessage({ request: queue[0].request, files: RUNTIME.files, loaded });
    } catch (error) {
      fail(`Python could not be started: ${error.message}`);
    }
  }

  return {
    size: RUNTIME.files.reduce((sum, file) => sum + file.size, 0),
    /** Runs a request, tells `hear` what happens, and resolves to "done", "stopped" or "failed". */
    run: (owner, request, hear) => new Promise((resolve) => {
      if (queue.push({ owner, request, hear, resolve }) > 1) hear({ kind: "waiting" });
      else begin();
    }),
    /** Without shared memory a worker cannot be interrupted, only ended. What waits for it is stopped too. */
    stop(owner) {
      const at = queue.findIndex((job) => job.owner === owner);
      if (at < 0) return;
      for (const job of at ? queue.splice(at, 1) : queue.splice(1)) job.resolve("stopped");
      if (!at) finish("stopped", { restart: true });
    },
  };
}
