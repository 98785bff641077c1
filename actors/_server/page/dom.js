// Text enters the page only through `append`, which never reads it as markup.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

/** An attribute whose value is a function listens to the event of that name. */
export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const number = (value) =>
  value.toLocaleString("en", Number.isInteger(value) || typeof value === "bigint" ? {} : { maximumSignificantDigits: 12 });

export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count == 1 ? noun : plural}`;
