// The worker in which Python runs. A "fatal" message asks the page to end it.
import { DownloadError, download, forget } from "./download.js";
import { startPython } from "./wasi.js";

/** The most that one run may show: characters, pieces of text, and figures, tables or widgets. */
const MOST = { characters: 200_000, writes: 5000, pictures: 40 };
const TOO_MUCH = "This cell was stopped because it shows too much. Is there a loop that never ends?";
const NO_MEMORY = `Python ran out of memory: the page gives it ${ENVIRONMENT.EIGSDP_MEMORY_GB} GB. Try a smaller problem, or download the notebook.`;

let [python, used, ended, pending, complaint] = [null, null, false, "", ""];

function tell(message) {
  if (!ended) postMessage(message);
  ended ||= message.kind === "fatal";
}

function spend(what, amount) {
  if ((used[what] += amount) > MOST[what]) tell({ kind: "fatal", message: TOO_MUCH });
}

const printer = (kind) => (text) => {
  if (!used) return void (complaint += text);
  tell({ kind, text: text.slice(0, MOST.characters - used.characters) });
  spend("characters", text.length);
  spend("writes", 1);
};

function channel(text) {
  const lines = (pending + text).split("\n");
  pending = lines.pop();
  for (const message of lines.map((line) => JSON.parse(line))) {
    if (message.kind === "text") printer("text")(message.text);
    else tell(message.memory ? { kind: "fatal", message: NO_MEMORY } : message);
    if (["picture", "table", "widget"].includes(message.kind)) spend("pictures", 1);
    if (message.kind === "done") used = null;
  }
}

async function start(files, loaded) {
  if (!loaded) {
    const [wasm, ...archives] = await download(files, (done, total) => tell({ kind: "download", done, total }));
    tell({ kind: "starting" });
    const module = await WebAssembly.compileStreaming(new Response(wasm, { headers: { "Content-Type": "application/wasm" } }));
    tell({ kind: "loaded", loaded: (loaded = { module, archives }) });
  }
  const run = await startPython(loaded.module, loaded.archives, { stdout: printer("text"), stderr: printer("warning"), channel });
  run(`import sys; sys.path.append("${ENVIRONMENT.PYTHONPATH}"); import runner.guest`); // it is not read at the start
  if (complaint) throw new Error(complaint);
  return run;
}

onmessage = async ({ data: { request, files, loaded } }) => {
  try {
    if (!python) tell({ kind: "starting" });
    python ??= await start(files, loaded);
    tell({ kind: "ready" });
    used = { characters: 0, writes: 0, pictures: 0 };
    // JSON's way to write a string is also Python's.
    python(`runner.guest.run(${JSON.stringify(JSON.stringify(request))})`);
    if (used) throw new Error("the run did not end");
  } catch (error) {
    if (!python && !(error instanceof DownloadError)) await forget();
    const deep = /stack|recursion/i.test(error.message);
    const cause = deep ? "calls were nested too deeply" : error.message;
    const message = `Python broke down: ${cause}. Your code is safe, and Run starts it afresh.`;
    tell({ kind: "fatal", message: error instanceof DownloadError ? error.message : /memory/i.test(error.message) ? NO_MEMORY : message });
  }
};
