// Sphinx fetches each page that it finds, to quote it. A page opened from a file may not fetch another,
// so the search page is answered from page-texts.js, which conf.py writes.
window.fetch = async (address) => {
  const page = address.slice(document.documentElement.dataset.content_root.length);
  return new Response(`<div role="main">${PAGE_TEXTS[page]}</div>`);
};
