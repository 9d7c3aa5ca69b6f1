// The page's side of the private routes.

/** The server's own words on why there is no answer. */
export class Refused extends Error {}

/**
 * @typedef {object} Listener
 * @property {(text: string) => void} [progress]
 * @property {(answer: Answer) => void} [preview]
 * @property {(stop: () => void) => void} [started]
 */

/**
 * @param {FormData} body
 * @param {AbortSignal} signal
 */
async function post(body, signal) {
  // A solve that was just abandoned keeps its place for up to a second.
  for (let tries = 0; ; ++tries) {
    const response = await fetch("ask", { method: "POST", body, signal });
    if (response.ok && response.body) return response.body;
    if (response.status !== 503 || tries === 10) throw new Refused(await response.text());
    await new Promise((resume) => setTimeout(resume, 200));
  }
}

/** @param {ReadableStream<Uint8Array>} stream */
async function* linesOf(stream) {
  const reader = stream.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    const lines = piece.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() || "";
    yield* lines;
  }
}

/**
 * The signal ends the solve, and after it the listener hears nothing.
 * @param {Question} question
 * @param {AbortSignal} signal
 * @param {Listener} listener
 * @returns {Promise<any>}
 */
export async function ask({ command, flags, files }, signal, listener = {}) {
  const id = crypto.randomUUID();
  const body = new FormData();
  body.append("question", JSON.stringify({ id, command, flags, files: files.map((f) => f.name) }));
  for (const file of files) body.append("file", file, "upload");
  const stream = await post(body, signal);
  if (listener.started) listener.started(() => fetch("stop", { method: "POST", body: id }));
  for await (const line of linesOf(stream)) {
    if (signal.aborted) break;
    const message = JSON.parse(line);
    if (message.answer) return message.answer;
    if (message.error) throw new Refused(message.error);
    if (message.preview && listener.preview) listener.preview(message.preview);
    if (message.progress && listener.progress) listener.progress(message.progress);
  }
  throw new TypeError("the answer was cut off");
}

/** @param {unknown} error */
export function explain(error) {
  if (error instanceof Refused) return error.message;
  return `The server gave no answer (${error}). Is rap serve still running?`;
}
