/** Reads a copy of each `fetch` response: the browser never reports the end of one whose body the page ignores. */
export function drainFetches(): void {
  window.fetch = new Proxy(window.fetch.bind(window), {
    apply: (send, _, values: Parameters<typeof fetch>) =>
      send(...values).then((response) => {
        response
          .clone()
          .blob()
          .catch(() => undefined);
        return response;
      }),
  });
}
