// Keeps a part of the page as fresh as the server's, without losing the reader's place.

import { markHerRows } from "./my-boat.js";
import { fetchWithin } from "./patience.js";

const ROLL_EVERY_MS = 9000;

function swap(region, fresh) {
  for (const old of region.querySelectorAll("details[id]")) {
    fresh.querySelector(`#${CSS.escape(old.id)}`)?.toggleAttribute("open", old.open);
  }
  const scrolled = [...region.querySelectorAll(".scroll[id]")].map((box) => [box.id, box.scrollLeft]);
  const focused = region.contains(document.activeElement) && document.activeElement.closest("[id]").id;
  region.replaceChildren(...fresh.childNodes);
  markHerRows();
  for (const [id, left] of scrolled) document.getElementById(id)?.scrollTo(left, 0);
  const again = focused && document.getElementById(focused);
  if (again) (again.querySelector(":scope > summary") ?? again).focus({ preventScroll: true });
}

function rollOn() {
  const atEnd = innerHeight + scrollY >= document.documentElement.scrollHeight - 2;
  scrollTo({ top: atEnd ? 0 : scrollY + innerHeight * 0.7, behavior: "smooth" });
}

export function keepFresh(region) {
  let shown;
  async function refresh() {
    if (document.hidden) return;
    let stale = false;
    try {
      const response = await fetchWithin(15_000, location.href, { cache: "no-cache" });
      const fresh = new DOMParser().parseFromString(await response.text(), "text/html").getElementById(region.id);
      if ("ended" in fresh.dataset) return location.reload();
      const markup = fresh.innerHTML;
      if (markup !== shown) swap(region, fresh);
      shown = markup;
    } catch {
      stale = true;
    }
    region.querySelector("[data-stale]").hidden = !stale;
  }
  const later = () => setTimeout(() => refresh().then(later), 1000 * region.dataset.live);
  later();
  document.addEventListener("visibilitychange", refresh);
  if ("rolls" in region.dataset) setInterval(rollOn, ROLL_EVERY_MS);
}
