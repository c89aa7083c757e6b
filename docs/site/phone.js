// For a narrow screen: a figure opens at full size, and what is too wide either is stacked or says that it scrolls.

const SCROLLING_BOXES = ".table-wrapper, .math-wrapper, div.math, .text_html, .text_html div, pre, .output";

function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function letFiguresOpen(article) {
  const viewer = add(document.body, "dialog", { className: "figure-viewer" });
  add(viewer, "button", { textContent: "Close" });
  add(viewer, "span", { textContent: "Drag to see the rest" });
  const frame = add(viewer, "div");
  viewer.onclick = () => viewer.close();

  for (const figure of article.querySelectorAll("img:not(a img)")) {
    const button = document.createElement("button");
    button.className = "figure-button";
    figure.replaceWith(button);
    button.append(figure);
    add(button, "span", { textContent: "Tap to enlarge" });
    button.onclick = () => {
      frame.replaceChildren(figure.cloneNode());
      viewer.showModal();
      frame.scrollTo(0, 0);
    };
  }
}

// Give each cell its column's name, for course.css to show when the table is stacked. Returns the names.
function labelCells(table) {
  const names = [];
  for (const row of table.tHead.rows) {
    let column = 0;
    for (const cell of row.cells) {
      for (let span = 0; span < cell.colSpan; span++, column++) {
        names[column] = `${names[column] ?? ""} ${cell.textContent}`.trim();
      }
    }
  }
  for (const row of table.tBodies[0].rows) {
    const missing = names.length - row.cells.length; // the first cells may be shared with the row above
    for (const cell of row.cells) {
      const name = names[missing + cell.cellIndex];
      if (name && cell.textContent.trim()) cell.dataset.label = name.endsWith("?") ? name : `${name}:`;
    }
  }
  return names;
}

// A grid of numbers is best scrolled. Sentences are not, and our figure must be seen beside the published one.
function stackIfTooWide(table) {
  table.classList.remove("stacked");
  if (table.offsetWidth <= table.parentElement.clientWidth || !table.tHead || !table.tBodies.length) return;
  const hasOurs = labelCells(table).some((name) => /\b(ours|replicated)\b/i.test(name));
  const hasSentences = [...table.querySelectorAll("td")].some((cell) => cell.textContent.length > 60);
  table.classList.toggle("stacked", hasOurs || hasSentences);
}

function fitToScreen(article) {
  article.querySelectorAll(".scroll-hint").forEach((hint) => hint.remove());
  article.querySelectorAll("table").forEach(stackIfTooWide);
  const boxes = [...article.querySelectorAll(SCROLLING_BOXES)].filter(
    (box) => box.scrollWidth > box.clientWidth + 1 && getComputedStyle(box).overflowX !== "visible",
  );
  for (const box of boxes) {
    box.insertAdjacentHTML("beforebegin", '<div class="scroll-hint">Scroll sideways for the rest →</div>');
  }
}

window.addEventListener("load", async () => {
  const article = document.querySelector("article");
  letFiguresOpen(article);
  fitToScreen(article);
  article.addEventListener("toggle", () => fitToScreen(article), true); // a fold was opened

  let width = window.innerWidth;
  window.addEventListener("resize", () => {
    if (window.innerWidth === width) return; // a phone's address bar slid away
    width = window.innerWidth;
    fitToScreen(article);
  });
  await window.MathJax?.startup?.promise;
  fitToScreen(article);
});
