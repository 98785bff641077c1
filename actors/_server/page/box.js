// A text box that holds a name and offers others, after the ARIA pattern for a combobox.

import { get } from "./api.js";
import { html } from "./dom.js";

const PAUSE = 60; // milliseconds without a key

/** `currentNames` gives the graph's Names, once they are known; `onPick` is called when a name is chosen. */
export function nameBox(input, currentNames, onPick) {
  const list = html("ul", { id: `${input.id}-names`, role: "listbox", "aria-label": "Suggestions", tabindex: -1 });
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  let offered = [];
  let active = -1;
  let timer, request;
  let held = { name: "", text: "" }; // Two names may be shown alike, so the text alone does not say which.

  const edited = () => input.value !== held.text;
  const name = () => (edited() ? (currentNames()?.spelt(input.value) ?? input.value) : held.name);

  function hold(name) {
    held = { name, text: currentNames()?.shown(name) ?? name };
    input.value = held.text;
  }

  function show(options) {
    list.replaceChildren(...options);
    list.hidden = !options.length;
    input.setAttribute("aria-expanded", options.length > 0);
    activate(-1);
  }

  function close() {
    clearTimeout(timer);
    request?.abort();
    show([]);
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((option, i) => option.setAttribute("aria-selected", i === index));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  function pick(index) {
    hold(offered[index]);
    close();
    onPick();
  }

  async function offer() {
    const names = currentNames();
    if (!names || !input.value.trim()) return close();
    request?.abort();
    const { signal } = (request = new AbortController());
    const reply = await get("names", { graph: names.graph.name, prefix: input.value.trimStart(), limit: 8 }, signal);
    if (signal.aborted) return;
    offered = reply.names ?? [];
    const option = (name, i) => {
      const item = html("li", { id: `${list.id}-${i}`, role: "option", click: () => pick(i) }, names.label(name));
      if (Object.hasOwn(reply.redirects, name)) item.append(html("small", {}, " → ", names.label(reply.redirects[name])));
      return item;
    };
    show(offered.map(option));
  }

  input.addEventListener("input", () => {
    activate(-1);
    clearTimeout(timer);
    timer = setTimeout(offer, PAUSE);
  });
  input.addEventListener("keydown", (event) => {
    const places = list.children.length + 1; // the box itself is one
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (list.hidden) offer();
      else activate(((active + 1 + (event.key === "ArrowDown" ? 1 : places - 1)) % places) - 1);
    } else if (event.key === "Enter" && active >= 0) {
      event.preventDefault();
      pick(active);
    } else if (event.key === "Tab" && active >= 0) {
      hold(offered[active]);
    } else if (event.key === "Escape" || event.key === "Enter") {
      close();
    }
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // The box keeps the focus.
  close();

  /** Shows this name, unless something else has been typed since the last. */
  function fill(name) {
    if (!edited()) hold(name);
    else if (document.activeElement === input) offer();
  }

  return { input, name, hold, fill };
}
