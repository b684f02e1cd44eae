// Shared pages are the same for everyone, so what is about her own boat is added here.

import { fetchWithin } from "./patience.js";

const chosenBoat = () => document.cookie.match(/(?:^|; )my_boat=(\d+)/)?.[1];

export function markHerRows() {
  // The clubhouse screen is for all, whoever's laptop shows it.
  const boat = document.body.classList.contains("screen") ? undefined : chosenBoat();
  for (const row of document.querySelectorAll("[data-boat]")) {
    if (row.dataset.boat === boat) row.setAttribute("aria-current", "true");
    else row.removeAttribute("aria-current");
  }
}

export function showHerCard(place) {
  const invitation = [...place.childNodes];
  async function refresh() {
    if (document.hidden) return;
    if (!chosenBoat()) return place.replaceChildren(...invitation);
    place.setAttribute("aria-busy", "true");
    try {
      const response = await fetchWithin(15_000, place.dataset.myBoat);
      const card = new DOMParser().parseFromString(await response.text(), "text/html").getElementById("my-boat");
      if (!card) throw new Error(response.status);
      place.replaceChildren(...card.childNodes);
    } catch {
      // No start time is better than one that may have been postponed since.
      place.replaceChildren(place.nextElementSibling.content.cloneNode(true));
    }
    place.removeAttribute("aria-busy");
  }
  refresh();
  document.addEventListener("visibilitychange", refresh); // also after Back
}
