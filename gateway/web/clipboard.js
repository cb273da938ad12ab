import { h } from "./dom.js";
import { toast } from "./notices.js";

export async function copy(text) {
  // Browsers offer the clipboard only over HTTPS and on localhost. An office server is neither.
  const isCopied = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  toast(
    isCopied || copyBySelecting(text) ? `Copied “${text}”.` : "The browser does not allow copying.",
  );
}

function copyBySelecting(text) {
  const focused = document.activeElement;
  const box = h("textarea.unseen", { readonly: true }, text);
  document.body.append(box);
  box.select();
  const isCopied = document.execCommand("copy");
  box.remove();
  focused?.focus();
  return isCopied;
}
