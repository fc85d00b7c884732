/** Makes an element of class eigsdp-`name`. Its text is always text, never HTML. */
export function element(tag, name, parent, text = "") {
  const node = document.createElement(tag);
  node.className = `eigsdp-${name}`;
  node.textContent = text;
  if (tag === "button") node.type = "button";
  if (parent) parent.append(node);
  return node;
}
