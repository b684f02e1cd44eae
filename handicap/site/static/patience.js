// A weak signal hangs rather than fails. AbortSignal.timeout would need Safari 16.

export function fetchWithin(ms, url, options) {
  const waiting = new AbortController();
  setTimeout(() => waiting.abort(), ms); // also while the body is on its way
  return fetch(url, { ...options, signal: waiting.signal });
}
