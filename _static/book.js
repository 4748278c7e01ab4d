// A link to a notebook saves the file. Otherwise a browser may show it as raw JSON.
document.addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll('a[href*="_sources/"][href$=".ipynb"]')) {
    link.download = "";
  }
});
