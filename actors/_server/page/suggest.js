// A text box that offers names, after the ARIA pattern for a combobox.

import { get } from "./api.js";
import { html } from "./dom.js";

const PAUSE = 60; // milliseconds without a key

/** `currentNames` gives the graph's Names; `onPick` is called once one is chosen. */
export function suggest(input, currentNames, onPick) {
  const list = html("ul", { id: `${input.id}-names`, role: "listbox", "aria-label": "Suggestions", tabindex: -1 });
  input.after(list);
  input.setAttribute("role", "combobox");
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  let offered = [];
  let active = -1;
  let timer, request;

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
    input.value = offered[index];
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
    offered = (reply.names ?? []).map((name) => names.shown(name));
    const option = (name, i) => {
      const item = html("li", { id: `${list.id}-${i}`, role: "option", click: () => pick(i) }, names.label(name));
      if (Object.hasOwn(reply.redirects, name)) item.append(html("small", {}, " → ", names.label(reply.redirects[name])));
      return item;
    };
    show((reply.names ?? []).map(option));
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
      input.value = offered[active];
    } else if (event.key === "Escape" || event.key === "Enter") {
      close();
    }
  });
  input.addEventListener("blur", close);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // The box keeps the focus.
  close();
}
