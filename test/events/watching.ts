/** Opens a stream and reads its first message, after which no later event can be missed. */
export async function watch(service, request = {}) {
  const abort = new AbortController();
  const messages = service.events.watchEvents(request, { signal: abort.signal })[Symbol.asyncIterator]();
  const next = async () => (await messages.next()).value;
  const watcher = {
    cursor: (await next()).cursor,
    next,
    async events(count) {
      const events = [];
      while (events.length < count) {
        const { event, cursor } = await next();
        watcher.cursor = cursor;
        if (event) events.push(event);
      }
      return events;
    },
    close: () => abort.abort(),
  };
  return watcher;
}
