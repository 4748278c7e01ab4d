// Shrinks what is too wide for the paper, then returns a description of each remaining fault.
() => {
  const SMALLEST = 0.6; // of the normal size; anything less is reported, not shrunk
  const all = (selector) => [...document.querySelectorAll(selector)];
  const edge = document.documentElement.clientWidth + 1;

  /** How far right the content of an element reaches, even where that is hidden. */
  function reach(element) {
    const range = document.createRange();
    range.selectNodeContents(element);
    return range.getBoundingClientRect().right;
  }

  function shrink(element, fits, smallest) {
    for (let zoom = 0.97; !fits() && zoom >= smallest; zoom -= 0.03) element.style.zoom = zoom;
  }

  for (const table of all("table")) {
    shrink(table, () => reach(table) <= table.parentElement.getBoundingClientRect().right + 1, SMALLEST);
  }
  for (const formula of all("div.math mjx-math")) {
    const block = formula.closest("div.math");
    const room = block.clientWidth - (block.querySelector(".eqno")?.offsetWidth ?? 0);
    shrink(formula, () => formula.getBoundingClientRect().width <= room, SMALLEST);
  }
  // Columns of output read better small than wrapped. Lines that are longer still do wrap.
  for (const block of all("pre")) {
    const fits = () => block.scrollWidth <= block.clientWidth;
    block.style.whiteSpace = "pre";
    block.style.overflowX = "auto";
    shrink(block, fits, 0.75);
    if (!fits()) block.style.zoom = 0.85;
    block.style.whiteSpace = block.style.overflowX = "";
  }

  const cut = (e) => getComputedStyle(e).overflowX !== "visible" && e.scrollWidth > e.clientWidth + 1;
  const clipped = all("article :not(svg *, mjx-math *, .visually-hidden)").filter(
    (e) => e.checkVisibility() && (cut(e) || Math.max(e.getBoundingClientRect().right, reach(e)) > edge),
  );
  const faults = {
    "clipped": clipped.filter((e) => !clipped.some((inner) => inner !== e && e.contains(inner))),
    "maths not rendered": all(".math").filter((e) => !e.querySelector("mjx-container") || e.querySelector("mjx-merror")),
    "image missing": all("img").filter((e) => !e.naturalWidth),
  };
  return Object.entries(faults).flatMap(([fault, elements]) =>
    elements.map((e) => {
      const title = e.closest("article").querySelector("h1").textContent;
      return `${title}: ${fault}: ${(e.textContent || e.outerHTML).trim().slice(0, 80)}`;
    }),
  );
}
