// A touch screen's keyboard opens only for a real field. So an unseen one has the focus while the program's has, and
// what is typed there reaches the canvas as key presses.

const canvas = document.getElementById("canvas");
const field = document.getElementById("keyboard");
// Backspace changes nothing in an empty field, and would go unnoticed.
const PADDING = " ".repeat(200);
let typed = "";
let isWanted = false;
export let isByTouch = false;

// `top` is where the program's field is, for the browser to keep in view. It is undefined while none has the focus.
export function placeKeyboard(top) {
  const wasWanted = isWanted;
  isWanted = top !== undefined;
  if (isWanted) field.style.top = `${top}px`;
  if (isWanted && !wasWanted) open();
  if (!isWanted && document.activeElement === field) {
    field.blur();
    canvas.focus();
  }
}

function open() {
  if (!isWanted || !isByTouch) return;
  field.value = typed = PADDING;
  field.focus({ preventScroll: true });
  field.setSelectionRange(typed.length, typed.length);
}

function press(key) {
  for (const type of ["keydown", "keyup"]) canvas.dispatchEvent(new KeyboardEvent(type, { key }));
}

// Keyboards rewrite the word at hand as they guess it, so only the text as a whole tells what was meant.
field.addEventListener("input", () => {
  const [before, now] = [[...typed], [...field.value]];
  let shared = 0;
  while (shared < before.length && before[shared] === now[shared]) shared += 1;
  for (const _ of before.slice(shared)) press("Backspace");
  for (const letter of now.slice(shared)) press(letter);
  typed = field.value;
});

field.addEventListener("keydown", ({ key, isComposing }) => {
  if (["Enter", "Escape"].includes(key) && !isComposing) press(key);
});

addEventListener("pointerdown", (event) => (isByTouch = event.pointerType !== "mouse"), { capture: true });
// Safari opens the keyboard only from within a touch.
addEventListener("touchend", open);
// To the program, it would seem that its window had lost the focus.
addEventListener("blur", (event) => event.relatedTarget === field && event.stopPropagation(), { capture: true });
