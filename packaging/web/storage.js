// The settings and unsaved work, in the browser's local storage.

import { homeAddress } from "./address.js";

const WORK = "trustscope.work.";
const pageId = Math.random().toString(36).slice(2);
// By key, the text of this page's unsaved work.
const ownWork = new Map();
const unkeptWork = new Set();
let openPages = [];
let workCount = 0;

// A browser may forbid storage, most often in a frame.
function withStorage(work, otherwise) {
  try {
    return work(localStorage);
  } catch (error) {
    return otherwise(error);
  }
}

// Empty where there is none.
function readEntry(key) {
  return withStorage((storage) => JSON.parse(storage.getItem(key)) ?? {}, () => ({}));
}

export function readStored(key) {
  return readEntry(key).text;
}

function causeOf(error) {
  return error.name === "QuotaExceededError" ? "The browser's storage is full." : "The browser lets this page store nothing.";
}

export function store(key, text) {
  const write = (storage) => storage.setItem(key, JSON.stringify({ at: Date.now(), address: homeAddress(), text }));
  const failure = withStorage(write, causeOf);
  if (!key.startsWith(WORK)) return failure;
  ownWork.set(key, text);
  if (failure) {
    unkeptWork.add(key);
  } else {
    unkeptWork.delete(key);
  }
  return failure;
}

// Where the browser would not keep the work, it asks before the page closes.
addEventListener("beforeunload", (event) => unkeptWork.size > 0 && event.preventDefault());

// Another tab may take this page's work for abandoned, and remove it.
addEventListener("storage", ({ newValue }) => {
  if (newValue !== null) return;
  for (const [key, text] of ownWork) {
    if (readStored(key) === undefined) store(key, text);
  }
});

export function removeStored(key) {
  ownWork.delete(key);
  unkeptWork.delete(key);
  withStorage((storage) => storage.removeItem(key), () => {});
}

export function secondsSinceStored(key) {
  return (Date.now() - (readEntry(key).at ?? Date.now())) / 1000;
}

// A page holds a lock for as long as it is open. Without locks, as over plain HTTP, other tabs' work is offered too.
export async function claimWork() {
  try {
    openPages = (await navigator.locks.query()).held.map((lock) => lock.name);
    navigator.locks.request(WORK + pageId, () => new Promise(() => {}));
  } catch {
    openPages = [];
  }
}

export function newWorkKey() {
  workCount += 1;
  return `${WORK}${pageId}.${workCount}`;
}

export function abandonedWorkKeys(onlyFrom) {
  const isAbandoned = (key) => key.startsWith(WORK) && !openPages.some((page) => key.startsWith(`${page}.`));
  const isWanted = (key) => isAbandoned(key) && (!onlyFrom || readEntry(key).address === onlyFrom);
  const keys = withStorage((storage) => Object.keys(storage).filter(isWanted), () => []);
  // Each age costs the parsing of a whole scene's text.
  const ages = new Map(keys.map((key) => [key, secondsSinceStored(key)]));
  return keys.sort((one, other) => ages.get(other) - ages.get(one));
}
