// Opens every fold of a page, and lists what a reader would see to be wrong.
() => {
  const article = document.querySelector("article.bd-article");
  const all = (selector) => [...article.querySelectorAll(selector)];
  for (const fold of all("details")) fold.open = true;
  const edge = document.documentElement.clientWidth + 1;

  function scrolls(element) {
    for (let e = element.parentElement; e !== article; e = e.parentElement) {
      if (/auto|scroll/.test(getComputedStyle(e).overflowX)) return true;
    }
    return false;
  }
  const outside = ({ left, right }) => left < -1 || right > edge;

  const prose = article.cloneNode(true);
  for (const e of prose.querySelectorAll("pre, code, script, mjx-container, dl.py dt, dl.py strong")) e.remove();
  const leftOver = prose.textContent.match(/\$[^$\s][^$\n]*\$|\\[a-z(\[]+|\*\*\w+ |:\w+:`|\{\w+\}`/g) ?? [];

  const faults = {
    "maths not rendered": all(".math").filter((e) => !e.querySelector("mjx-container")),
    "bad maths": all('mjx-merror, mjx-mtext[style*="red"]'),
    "broken image": all("img").filter((e) => !e.naturalWidth),
    "no alt text": all("img").filter((e) => !e.alt || /\.png$/.test(e.alt)),
    "overflows": all(":not(svg *, mjx-container *, .visually-hidden)").filter(
      (e) => e.checkVisibility() && outside(e.getBoundingClientRect()) && !scrolls(e),
    ),
  };
  return [
    ...Object.entries(faults).flatMap(([fault, found]) => found.map((e) => `${fault}: ${e.outerHTML.slice(0, 200)}`)),
    ...leftOver.map((text) => `raw markup: ${text}`),
    ...(document.documentElement.scrollWidth > edge ? ["overflows: the page scrolls sideways"] : []),
  ];
}
