// Keeps the screen on. WebKit allows that only after a tap, and every browser ends it when the page is hidden.

let lock = null;
let isAsking = false;
let wasRefusedAfterTap = false;

export const maySleep = () => !navigator.wakeLock || wasRefusedAfterTap;

export async function stayAwake(isTap = false) {
  if (!navigator.wakeLock || isAsking || (lock && !lock.released)) return;
  isAsking = true;
  lock = await navigator.wakeLock.request("screen").catch(() => null);
  isAsking = false;
  if (lock || isTap) wasRefusedAfterTap = !lock;
}
