// Files that the user picks or drops, and downloads.

import { showDialog } from "./dialog.js";
import { isByTouch } from "./keyboard.js";
import { isFramed, program } from "./page.js";

// The program opens two files at most, and only names the others.
const MOST_READ_OF_A_DROP = 2;
let hasWarnedOfDownloads = false;

// Lets the program read the file by its name.
async function keep(file) {
  const buffer = file.size > program.mostFileBytes() ? null : await file.arrayBuffer().catch(() => null);
  program.keepFile(file.name, buffer ? new Uint8Array(buffer) : undefined, file.size);
}

export async function openDropped(files) {
  for (const file of files.slice(0, MOST_READ_OF_A_DROP)) await keep(file);
  if (files.length > 0) program.openFiles(files.map((file) => file.name));
}

export function pickFile(callback) {
  const input = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  let dialog = null;
  async function finish(file) {
    if (!input.isConnected) return;
    input.remove();
    dialog?.close();
    if (file) await keep(file);
    callback(file?.name ?? "");
  }
  input.onchange = () => finish(input.files[0]);
  input.oncancel = () => finish();
  // Safari on iOS loses the change of an input that is not in the document.
  document.body.append(input);
  // The program asks a frame after the gesture. A browser may then refuse without a word, and iOS does. So a real
  // button stands by.
  if (isByTouch || !navigator.userActivation?.isActive) {
    const action = { label: "Choose a file", run: () => input.click() };
    dialog = showDialog({ message: "Open a file from this device.", action, close: "Cancel" });
    dialog.addEventListener("close", () => finish());
  }
  input.click();
}

export function download(name, bytes) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  // A page can tell that its frame is sandboxed, but not whether the sandbox lets downloads through.
  if (isFramed && window.origin === "null" && !hasWarnedOfDownloads) {
    hasWarnedOfDownloads = true;
    program.warn("This frame may forbid downloads. If no file has arrived, use File → Copy link to keep your work.");
  }
}
