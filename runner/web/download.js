// Fetches and unpacks the runtime's files, and keeps them for the other chapters and for later visits.
import { XzReadableStream } from "xz-decompress";

const CACHE = "eigsdp-runtime-1";

export class DownloadError extends Error {}

async function fromNetwork(url, size, advance) {
  // A failed attempt must not come back from the browser's own cache.
  const response = await fetch(url, { cache: "no-cache" });
  if (response.status === 404) throw new DownloadError("Python is not where this page expects it. The book may have a new edition: reload the page.");
  const count = new TransformStream({ transform: (chunk, out) => (advance(chunk.length), out.enqueue(chunk)) });
  const packed = await new Response(response.body.pipeThrough(count)).blob();
  if (!response.ok || packed.size !== size) throw new Error("the file is not whole");
  return new Response(new XzReadableStream(packed.stream())).blob(); // this tests its checksum
}

/** Empties the cache, in case what it holds is damaged. */
export const forget = () => Promise.resolve().then(() => caches.delete(CACHE)).catch(() => {});

/** Gives a blob for each file, and tells `report` how many of the missing bytes have arrived. */
export async function download(files, report) {
  const urls = files.map((file) => new URL(file.name, location.href).href);
  // A site without https, or a private window, has no such cache.
  const cache = await Promise.resolve().then(() => caches.open(CACHE)).catch(() => null);
  const kept = await Promise.all(urls.map((url) => cache?.match(url).then((response) => response?.blob()).catch(() => null)));
  const total = files.reduce((sum, file, i) => sum + (kept[i] ? 0 : file.size), 0);
  let [done, told] = [0, -Infinity];
  function advance(bytes) {
    done += bytes;
    if (done - told >= total / 100 || done === total) report((told = done), total);
  }
  if (total) advance(0);
  const results = await Promise.allSettled(urls.map(async (url, i) => {
    if (kept[i]) return kept[i];
    const blob = await fromNetwork(url, files[i].size, advance);
    await cache?.put(url, new Response(blob)).catch(() => {});
    return blob;
  }));
  const failure = results.find((result) => result.status === "rejected")?.reason;
  if (failure instanceof DownloadError) throw failure;
  if (failure) throw new DownloadError(`The download of Python broke off (${failure.message}). Check your connection, and press Run again. Your code is safe.`);
  const folder = new URL(".", location.href).href;
  for (const { url } of (await cache?.keys().catch(() => [])) ?? []) {
    if (url.startsWith(folder) && !urls.includes(url)) cache.delete(url); // of an earlier edition
  }
  return results.map((result) => result.value);
}
