const WORK_MILLISECONDS = 30;

let workingSince = 0;

/** Lets the page answer the user if it has been busy. A message, unlike a timer, is prompt in a hidden tab. */
export async function breathe(): Promise<void> {
  if (performance.now() - workingSince < WORK_MILLISECONDS) return;
  const { port1, port2 } = new MessageChannel();
  await new Promise((done) => ((port1.onmessage = done), port2.postMessage(null)));
  port1.close();
  workingSince = performance.now();
}
