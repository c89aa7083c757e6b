// In a page opened from a file, a browser ignores `download`, and shows the notebook as raw text.
// A script may still be loaded there, so build.py wraps each notebook in one that calls this.
function saveNotebook(name, text) {
  const file = new Blob([text], { type: "application/x-ipynb+json" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: name }).click();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest(".notebook-download a[download]");
  if (link && location.protocol === "file:") {
    event.preventDefault();
    document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
  }
});
