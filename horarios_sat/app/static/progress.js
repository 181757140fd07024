// Shows how far the server is with reading a large file.
import { the } from "./dom.js";

const POLL_MILLISECONDS = 400;

/**
 * @template T
 * @param {() => Promise<T>} task a request that may have to wait for a file to be read
 */
export async function withProgress(task) {
  const line = the("#reading");
  const began = Date.now();
  let isOver = false;
  const timer = setInterval(async () => {
    const reading = await fetch("progress").then(
      (response) => response.json(),
      () => null,
    );
    if (isOver || !reading) return;
    const seconds = Math.round((Date.now() - began) / 1000);
    the("#reading span").textContent = `${reading.text}… ${seconds} s`;
    Object.assign(the("#reading progress"), { value: reading.stage, max: reading.stages });
    line.hidden = false;
  }, POLL_MILLISECONDS);
  try {
    return await task();
  } finally {
    isOver = true;
    clearInterval(timer);
    line.hidden = true;
  }
}
