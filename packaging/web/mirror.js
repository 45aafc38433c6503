// To a screen reader, a canvas is one image. So each control and text on it has a hidden element here, which passes its
// focus, its clicks and its keys on to the program. src/app/platform/browser/mirror.rs says what the elements are.

import { program } from "./page.js";

const canvas = document.getElementById("canvas");
const mirror = document.getElementById("mirror");
const announcements = document.getElementById("announcements");
const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");
// Each element, with the description that it was last given, by id.
let known = new Map();
let announced = null;
let programFocus = null;
let isMovingFocus = false;
// One who works with a pointer keeps the focus on the canvas, and needs none of this.
let isByPointer = false;

export function wantsLessMotion() {
  return lessMotion.matches;
}

export function showMirror(json) {
  const { children, focus, announcement } = JSON.parse(json);
  const hadFocus = document.activeElement === canvas || mirror.contains(document.activeElement);
  const before = known;
  known = new Map();
  withoutTellingProgram(() => {
    addChildren(mirror, children, before);
    // The focus moves before the old element goes, or a reader would be thrown to the top of the page.
    if (hadFocus && document.hasFocus() && !isByPointer) followFocus(focus);
    for (const [id, { element }] of before) if (!known.has(id)) element.remove();
    if (hadFocus && document.activeElement === document.body) focusCanvas();
  });
  programFocus = focus;
  if (announcement && announcement.id !== announced) {
    announced = announcement.id;
    announcements.replaceChildren(Object.assign(document.createElement("p"), { textContent: announcement.text }));
  }
}

export function focusCanvas() {
  HTMLElement.prototype.focus.call(canvas, { preventScroll: true });
}

function withoutTellingProgram(work) {
  isMovingFocus = true;
  try {
    work();
  } finally {
    isMovingFocus = false;
  }
}

// The program may not have answered a reader's own move yet, so only a change of its focus is followed.
function followFocus(focus) {
  const isInMirror = mirror.contains(document.activeElement);
  if (focus === programFocus && (focus === null || isInMirror)) return;
  if (known.has(focus)) known.get(focus).element.focus({ preventScroll: true });
  else focusCanvas();
}

// An element that is already in its place is not touched, since moving it would take its focus away.
function addChildren(parent, nodes, before) {
  let previous = null;
  for (const node of nodes) {
    const earlier = before.get(node.id);
    const element = earlier?.element ?? Object.assign(document.createElement("div"), { id: node.id });
    update(element, node, earlier?.node);
    known.set(node.id, { element, node });
    const isInPlace = element.parentNode === parent && (!previous || follows(element, previous));
    if (!isInPlace && previous) previous.after(element);
    if (!isInPlace && !previous) parent.prepend(element);
    addChildren(element, node.children, before);
    previous = element;
  }
}

function follows(element, other) {
  return Boolean(other.compareDocumentPosition(element) & Node.DOCUMENT_POSITION_FOLLOWING);
}

function update(element, { attributes, text, place }, earlier) {
  for (const name in earlier?.attributes) if (!(name in attributes)) element.removeAttribute(name);
  for (const name in attributes) {
    if (attributes[name] !== earlier?.attributes[name]) element.setAttribute(name, attributes[name]);
  }
  if (text !== (earlier?.text ?? null)) element.textContent = text;
  // A magnifier follows the focus to this place.
  if (place && String(place) !== String(earlier?.place)) {
    const [left, top, width, height] = place.map((pixels) => `${pixels}px`);
    Object.assign(element.style, { left, top, width, height });
  }
}

function request(element, action) {
  isByPointer = false;
  program?.requestAction(element.id.replace("node-", ""), action);
}

mirror.addEventListener("click", ({ target }) => request(target, "click"));

// The program's window is the canvas, and it must not notice that the focus is on an element here instead.
mirror.addEventListener("focusin", ({ target, relatedTarget }) => {
  if (relatedTarget !== canvas && !mirror.contains(relatedTarget)) canvas.dispatchEvent(new FocusEvent("focus"));
  if (!isMovingFocus) request(target, "focus");
});
mirror.addEventListener("focusout", ({ relatedTarget }) => {
  const staysInProgram = isMovingFocus || relatedTarget === canvas || mirror.contains(relatedTarget);
  if (!staysInProgram) canvas.dispatchEvent(new FocusEvent("blur"));
});
addEventListener("blur", (event) => mirror.contains(event.relatedTarget) && event.stopPropagation(), { capture: true });

for (const type of ["keydown", "keyup"]) {
  mirror.addEventListener(type, (event) => {
    const { key, code, location, repeat, shiftKey, ctrlKey, altKey, metaKey } = event;
    const modifiers = { shiftKey, ctrlKey, altKey, metaKey, modifierAltGraph: event.getModifierState("AltGraph") };
    const copy = new KeyboardEvent(type, { key, code, location, repeat, cancelable: true, ...modifiers });
    if (!canvas.dispatchEvent(copy)) event.preventDefault();
  });
}

addEventListener("pointerdown", () => (isByPointer = true), { capture: true });
// A touch screen's keyboard sends keys too, but they are made by keyboard.js.
addEventListener("keydown", (event) => event.isTrusted && (isByPointer = false), { capture: true });
lessMotion.addEventListener("change", () => program?.wake());
