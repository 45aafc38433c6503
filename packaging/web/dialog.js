// The page's own dialog, for what a browser allows only to real elements. A sandboxed frame has no `prompt`.

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

// `text` is shown ready to be copied, and `action` is a button's label with what it does. `close` labels the button
// that closes the dialog. Returns the dialog.
export function showDialog({ message, text, action, close }) {
  const dialog = element("dialog");
  dialog.append(element("p", { textContent: message }));
  if (text) dialog.append(element("textarea", { value: text, readOnly: true, rows: 3, ariaLabel: message }));
  if (action) dialog.append(element("button", { textContent: action.label, onclick: action.run }));
  dialog.append(element("button", { textContent: close, onclick: () => dialog.close() }));
  dialog.addEventListener("close", () => dialog.remove());
  // The program would take a copy from here for its own.
  dialog.addEventListener("copy", (event) => event.stopPropagation());
  document.body.append(dialog);
  dialog.showModal();
  dialog.querySelector("textarea")?.select();
  return dialog;
}
