/** Lends a signal that fires on Ctrl-C or SIGTERM, so that work can wind down. A second one ends the process. */
export async function withInterrupt<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const abort = new AbortController();
  const stopListening = () => process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  const interrupt = () => {
    stopListening();
    abort.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  try {
    return await work(abort.signal);
  } finally {
    stopListening();
  }
}
