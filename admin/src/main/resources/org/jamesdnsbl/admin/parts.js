"use strict";
// The page's building blocks. Everything from the server enters it as a text node, never as markup.

const PAGE_ROWS = 50;
const NOTICE_MS = 8000;
const byId = (id) => document.getElementById(id);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children.flat().filter(Boolean));
  return made;
}

const tag = (word) => element("span", `tag ${word}`, word.replaceAll("_", " "));
const soft = (text) => element("span", "soft", text);
const small = (...children) => element("small", "", ...children);
const foreign = (text) => text && element("bdi", "", text);
const commas = (nodes) => nodes.flatMap((node, index) => (index ? [", ", node] : [node]));

function address(text) {
  if (text === "<>") return soft("no sender (a bounce)");
  const breakable = (part) => part.split(/(?<=[.+=_-])/).flatMap((piece) => [piece, document.createElement("wbr")]);
  const made = element("span", "address", text.split(/(?<=@)/).map((part) => element("span", "", breakable(part))));
  made.dir = "ltr";
  return made;
}

/** Prose with addresses in it, such as a From field or a server's reply. */
const prose = (text) => text && element("bdi", "",
  text.split(/(\S+)/).map((word) => (word.includes("@") ? address(word) : word)));

function when(time, withSeconds) {
  const date = new Date(time);
  const made = element("time", "", date.toLocaleString([], { month: "short", day: "numeric", hour: "2-digit",
    minute: "2-digit", second: withSeconds ? "2-digit" : undefined, hourCycle: "h23" }));
  made.dateTime = time;
  made.title = date.toString();
  return made;
}

function span(milliseconds) {
  const seconds = Math.max(0, milliseconds / 1000);
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= size) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit}`;
}

const age = (time) => span(Date.now() - new Date(time));
const bytes = (count) => (count < 1 << 20 ? `${Math.ceil(count / 1024)} KB` : `${(count / (1 << 20)).toFixed(1)} MB`);

function link(text, view, parameters) {
  const made = element("a", "", text);
  made.href = `#${view}?${new URLSearchParams(parameters)}`;
  return made;
}

/** While its action runs it takes no second press. It is not disabled, which would lose the keyboard's place. */
function button(text, label, action, className = "") {
  const made = element("button", className, text);
  made.setAttribute("aria-label", label);
  made.addEventListener("click", async () => {
    if (made.ariaDisabled) return;
    made.ariaDisabled = "true";
    await attempt(action);
    made.ariaDisabled = null;
  });
  return made;
}

function labelled(name, label, className, ...children) {
  const made = element(name, className, ...children);
  made.dataset.label = label;
  return made;
}

const facts = (pairs) => element("dl", "", pairs.filter(([, value]) => value)
  .flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]));

/** Columns are [heading, row => content, class]. */
const tableRow = (columns) => (row) => element("tr", "",
  columns.map(([heading, content, className]) => labelled("td", heading, className ?? "", content(row))));

const tableOf = (columns, body, className = "") => element("table", className,
  element("thead", "", element("tr", "", columns.map(([heading]) => element("th", "", heading)))), body);

function table(id, rows, whenEmpty, columns) {
  byId(id).replaceChildren(rows.length ? tableOf(columns, element("tbody", "", rows.map(tableRow(columns)))) : soft(whenEmpty));
}

/**
 * Shows a list a page at a time. `load(last, count)` gives the rows that follow `last`, `draw` makes one's element,
 * and `frame` gives the list's outer element and the one that takes the rows.
 */
async function pagedList(id, { load, draw, frame, whenEmpty }) {
  const place = byId(id);
  const search = (place.search = Symbol());
  const [outer, body] = frame();
  const shown = [];
  const more = button("Show more", "Show more", async () => {
    (await addPage())[0]?.querySelector("summary, a, button")?.focus();
  }, "more");

  async function addPage() {
    const rows = await load(shown.at(-1), shown.length);
    const drawn = rows.slice(0, PAGE_ROWS).map(draw);
    shown.push(...rows.slice(0, PAGE_ROWS));
    body.append(...drawn);
    more.hidden = rows.length <= PAGE_ROWS;
    return drawn;
  }

  const empty = (text) => element("p", "card empty", text);
  place.replaceChildren(empty("Searching…"));
  let result;
  try {
    await addPage();
    result = shown.length ? [outer, more] : [empty(whenEmpty())];
  } catch (error) {
    result = [empty(describe(error))];
  }
  // A slow answer must not replace that to a later search.
  if (place.search === search) place.replaceChildren(...result);
}

class Refusal extends Error {
  constructor(status, answer) {
    super(answer.error ?? answer.message ?? `the server answered ${status}`);
    this.status = status;
    this.context = answer.context;
  }
}

async function ask(route, parameters = {}, method = "GET") {
  const token = sessionStorage.getItem("token");
  const base = location.pathname.replace(/\/?$/, "/");
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value));
  const response = await fetch(`${base}${route}?${query}`, { method, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  if (response.ok) return response;
  if (response.status === 401) showLogin();
  const wrongToken = { error: token ? "that token opens nothing here" : "" };
  throw new Refusal(response.status, response.status === 401 ? wrongToken : await response.json().catch(() => ({})));
}

const api = async (...request) => (await ask(...request)).json();

function describe(error) {
  if (!(error instanceof Refusal)) return "The server does not answer.";
  return error.message && `${error.message[0].toUpperCase()}${error.message.slice(1)}.`;
}

function tell(text) {
  byId("notice").textContent = text;
  clearTimeout(tell.timer);
  tell.timer = setTimeout(() => (byId("notice").textContent = ""), NOTICE_MS);
}

async function attempt(action) {
  try {
    const said = await action();
    if (typeof said === "string") tell(said);
  } catch (error) {
    tell(describe(error));
  }
}
