// A link to a notebook saves the file. Otherwise a browser may show it as raw JSON.
document.addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll('a[href*="_sources/"][href$=".ipynb"]')) {
    link.download = "";
  }
});

// Search fetches each page that it finds for an excerpt, which a browser forbids for local files.
if (location.protocol === "file:") DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;
