// What the program asks of its page. src/app/platform/browser/page.rs declares these.

const WORK = "trustscope.work.";
const pageId = Math.random().toString(36).slice(2);
// By key, the text of this page's unsaved work.
const ownWork = new Map();
const unkeptWork = new Set();
let program = null;
let openPages = [];
let workCount = 0;
let hasFailed = false;
let coverTimer = null;
let shownTitle = null;
let framesDue = 0;
export let isFingerKept = false;

export function connect(loaded) {
  program = loaded;
}

export function address() {
  return location.href;
}

export function setAddress(next) {
  try {
    // A packed scene may be nowhere else, so the browser's Back still leads to it.
    if (location.hash.includes("data=")) {
      history.pushState(null, "", next);
    } else {
      history.replaceState(null, "", next);
    }
  } catch {
    // A browser may refuse many changes in a row, as from a held key. The next page's comes through.
  }
}

export function userAgent() {
  return navigator.userAgent;
}

const waiting = [];
const channel = new MessageChannel();
channel.port1.onmessage = () => waiting.shift()();

// A timer that starts another is slowed to 4 ms, and a message is not.
export function after(milliseconds, callback) {
  if (milliseconds > 0) return void setTimeout(callback, milliseconds);
  waiting.push(callback);
  channel.port2.postMessage(null);
}

export function every(milliseconds, callback) {
  setInterval(callback, milliseconds);
  addEventListener("pagehide", () => callback());
}

// Returns the name by which the program can read the file.
export async function keep(file) {
  const buffer = file.size > program.mostFileBytes() ? null : await file.arrayBuffer().catch(() => null);
  program.keepFile(file.name, buffer ? new Uint8Array(buffer) : undefined, file.size);
  return file.name;
}

export function pickFile(callback) {
  const input = document.createElement("input");
  input.type = "file";
  input.onchange = async () => callback(input.files.length > 0 ? await keep(input.files[0]) : "");
  input.oncancel = () => callback("");
  input.click();
}

export function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export function showTitle(title) {
  if (shownTitle !== title) {
    document.title = title;
    shownTitle = title;
    // A new scene may bring other panels. They learn their heights a frame late, by when the program could be asleep.
    framesDue = 8;
  }
  if (framesDue > 0) {
    framesDue -= 1;
    setTimeout(() => program.wake(), 50);
  }
  // A scene that takes long to prepare has its own notice, which the cover would hide.
  coverTimer ??= setTimeout(showWindow, 3000);
}

export function showWindow() {
  document.getElementById("cover").hidden = !hasFailed;
}

export function keepFinger(isHolding) {
  isFingerKept = isHolding;
}

export function showFailure(cause) {
  if (hasFailed) return;
  hasFailed = true;
  document.getElementById("message").textContent = cause;
  document.getElementById("progress").hidden = true;
  document.getElementById("cover").hidden = false;
}

export function wantsStatus() {
  return "trustscopeStatus" in window;
}

export function setStatus(json) {
  window.trustscopeStatus = JSON.parse(json);
}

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

export function store(key, text) {
  const write = (storage) => storage.setItem(key, JSON.stringify({ at: Date.now(), address: address(), text }));
  const failure = withStorage(write, (error) => error.message);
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
