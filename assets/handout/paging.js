const pages = [...document.querySelectorAll("section")];
const previous = document.getElementById("previous");
const next = document.getElementById("next");
let shown = 0;

function show(wanted) {
  shown = Math.max(0, Math.min(pages.length - 1, wanted));
  pages.forEach((page, index) => page.classList.toggle("shown", index === shown));
  document.getElementById("place").textContent = `${shown + 1} of ${pages.length}`;
  previous.disabled = shown === 0;
  next.disabled = shown === pages.length - 1;
}

const moves = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, End: Infinity, ArrowLeft: -1, ArrowUp: -1, PageUp: -1, Home: -Infinity };
document.addEventListener("keydown", (event) => {
  if (event.key in moves && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    show(shown + moves[event.key]);
  }
});
previous.addEventListener("click", () => show(shown - 1));
next.addEventListener("click", () => show(shown + 1));
document.body.classList.add("paged");
document.querySelector("nav").hidden = false;
show(0);
