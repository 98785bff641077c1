/** The server's reply, with `code` as its HTTP status; that is 0 if it could not be reached. */
export async function get(route, parameters = {}, signal = undefined) {
  try {
    // An address that was opened with a password in it may not be fetched from.
    const address = new URL(`api/${route}?${new URLSearchParams(parameters)}`, location.origin + location.pathname);
    const response = await fetch(address, { signal });
    const text = await response.text();
    const reply = { ...JSON.parse(text), code: response.status };
    const count = /[{,]\s*"count":\s*(\d+)/.exec(text); // A JavaScript number would round it.
    return count ? { ...reply, count: BigInt(count[1]) } : reply;
  } catch {
    return { code: 0 };
  }
}
