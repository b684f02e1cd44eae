// Lights up, in a sail's diagram, the edge whose length is being typed.

export function markEdges(sail) {
  const edges = sail.querySelectorAll(".edge");
  sail.querySelectorAll("input").forEach((input, index) => {
    for (const type of ["focus", "blur"]) input.addEventListener(type, () => edges[index].classList.toggle("typed", type === "focus"));
  });
}
