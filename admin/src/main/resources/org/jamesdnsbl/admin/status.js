"use strict";
// Everything from the server enters the page as a text node, never as markup.

const REFRESH_MS = 10_000;
const OUTCOMES = ["accept", "observe", "defer", "reject"];
const BARS = 60;
const byId = (id) => document.getElementById(id);

function element(name, className, ...children) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...children);
  return made;
}

const tag = (word) => element("span", `tag ${word}`, word.replaceAll("_", " "));
const soft = (text) => element("span", "soft", text);
const clock = (time) => new Date(time).toLocaleTimeString([], { hourCycle: "h23" });

function span(milliseconds) {
  const seconds = Math.max(0, milliseconds / 1000);
  const [size, unit] = [[86400, "d"], [3600, "h"], [60, "min"]].find(([size]) => seconds >= size) ?? [1, "s"];
  return `${Math.floor(seconds / size)} ${unit}`;
}

const age = (time) => span(Date.now() - new Date(time));

function button(text, label, action) {
  const made = element("button", "", text);
  made.setAttribute("aria-label", label);
  made.addEventListener("click", () => attempt(action));
  return made;
}

/** Columns are [heading, row => content, class]. */
function table(id, rows, whenEmpty, columns) {
  const head = element("tr", "", ...columns.map(([heading]) => element("th", "", heading)));
  const body = rows.map((row) => element("tr", "", ...columns.map(([heading, content, className]) => {
    const cell = element("td", className ?? "", ...[content(row)].flat());
    cell.dataset.label = heading;
    return cell;
  })));
  const filled = element("table", "", element("thead", "", head), element("tbody", "", ...body));
  byId(id).replaceChildren(rows.length ? filled : soft(whenEmpty));
}

async function api(route, parameters = {}, method = "GET") {
  const token = sessionStorage.getItem("token");
  const base = location.pathname.replace(/\/?$/, "/");
  const response = await fetch(`${base}${route}?${new URLSearchParams(parameters)}`,
    { method, headers: token ? { Authorization: `Bearer ${token}` } : {} });
  showLogin(response.status === 401);
  if (response.status === 401) {
    sessionStorage.removeItem("token");
    throw new Error(token ? "That is not the token." : "");
  }
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error ?? answer.message);
  return answer;
}

function showLogin(needed) {
  byId("login").hidden = !needed;
  byId("main").hidden = byId("nav").hidden = byId("health").hidden = needed;
  if (needed) byId("token").focus();
}

async function attempt(action) {
  try {
    byId("notice").textContent = (await action()) ?? "";
  } catch (error) {
    byId("notice").textContent = error instanceof TypeError ? "The server does not answer." : error.message;
  }
}

async function showStatus() {
  const status = await api("status");
  byId("hostname").textContent = status.hostname;
  byId("health").textContent = status.health;
  byId("health").className = `tag ${status.health}`;
  byId("held-count").textContent = status.held ? `(${status.held})` : "";
  byId("faults").replaceChildren(...status.faults.map((fault) => element("li", "", fault)));
}

async function showDecisions() {
  const query = byId("search").value;
  const decisions = await api("decisions", { q: query });
  if (query !== byId("search").value) return;
  table("decision-rows", decisions, query ? "No recent decision matches. Older ones are in the log." : "None yet.", [
    ["Time", (d) => [clock(d.time), soft(d.id)], "short"],
    ["Outcome", (d) => tag(d.outcome), "short"],
    ["From", (d) => [d.from, soft(d.login ? `${d.client}, login ${d.login}` : d.client)]],
    ["To", (d) => [d.to, soft(d.context)]],
    ["Why", (d) => [d.detail, soft([d.reason, ...d.lists, d.place].filter(Boolean).join(" · "))]],
    ["Steps", (d) => button("Explain", `Explain ${d.from} to ${d.to}`, () => explainAgain(d)), "short"],
  ]);
}

function explainAgain(decision) {
  const form = byId("question");
  for (const name of ["from", "to", "login"]) form.elements[name].value = decision[name];
  form.elements.client.value = decision.client === "none" ? "" : decision.client;
  form.querySelector("button").focus();
  return explain();
}

async function explain() {
  byId("answer").textContent = "Asking…";
  byId("step-rows").replaceChildren();
  try {
    const found = await api("explain", new FormData(byId("question")));
    byId("answer").replaceChildren(tag(found.outcome),
      ` ${found.reply} — context ${found.context}, sender ${found.sender}`);
    table("step-rows", found.steps, "", [
      ["Step", (step) => step.step.replace("_", " "), "short"],
      ["Result", (step) => tag(step.outcome), "short"],
      ["Finding", (step) => step.detail],
      ["Decided at", (step) => step.place],
    ]);
  } catch (error) {
    byId("answer").textContent = error.message;
  }
}

async function showQueue() {
  const flush = (destination) => async () => {
    await api("queue/flush", { destination }, "POST");
    setTimeout(() => showQueue().catch(() => {}), 1500);
    return `Trying ${destination} now.`;
  };
  table("queue-rows", await api("queue"), "Nothing is waiting.", [
    ["Destination", (b) => [b.destination, soft(b.last_error)]],
    ["Messages", (b) => String(b.messages), "short"],
    ["Oldest", (b) => age(b.oldest), "short"],
    ["Next try", (b) => `in ${span(new Date(b.next_try) - Date.now())}`, "short"],
    ["Action", (b) => button("Flush", `Flush ${b.destination}`, flush(b.destination)), "short"],
  ]);
}

async function showHeld() {
  const release = (id) => async () => {
    await api("held/release", { id }, "POST");
    await Promise.all([showHeld(), showStatus()]);
    return `Released ${id}.`;
  };
  table("held-rows", await api("held"), "Nothing is held.", [
    ["Age", (m) => [age(m.arrived), soft(m.id)], "short"],
    ["From", (m) => m.from],
    ["To", (m) => m.to.join(", ")],
    ["Subject", (m) => m.subject],
    ["Why", (m) => m.reason],
    ["Action", (m) => button("Release", `Release ${m.id}`, release(m.id)), "short"],
  ]);
}

async function showLists() {
  table("list-rows", await api("lists"), "No list is in use.", [
    ["List", (l) => l.list],
    ["Probe", (l) => tag(l.status), "short"],
    ["Asked", (l) => String(l.queries), "short"],
    ["Listed", (l) => String(l.listed), "short"],
    ["Failed", (l) => String(l.refused + l.could_not_tell), "short"],
    ["Wait", (l) => `${l.mean_ms} ms`, "short"],
  ]);
}

function branch(contexts, total) {
  const items = contexts.map((context) => {
    const more = context.recipient_count - context.recipients.length;
    const facts = [
      context.recipients.join(", ") + (more ? ` and ${more} more` : ""),
      context.lists.length && `lists: ${context.lists.join(", ")}`,
      context.content && "content on",
      context.observe && "observing",
      context.place,
    ];
    const line = [context.name, " ", soft(facts.filter(Boolean).join(" · "))];
    if (!context.child_count) return element("li", "", ...line);
    const fold = element("details", "", element("summary", "", ...line), branch(context.children, context.child_count));
    fold.open = context.child_count <= 20;
    return element("li", "", fold);
  });
  if (total > contexts.length) items.push(element("li", "soft", `and ${total - contexts.length} more`));
  return element("ul", "", ...items);
}

async function showContexts() {
  const contexts = await api("contexts");
  const drawn = JSON.stringify(contexts);
  // Drawing it again would undo what the reader has folded.
  if (drawn !== showContexts.drawn) byId("tree").replaceChildren(branch(contexts, contexts.length));
  showContexts.drawn = drawn;
}

async function showOutcomes() {
  const minutesPerBar = Number(byId("span").value);
  const bars = Array.from({ length: BARS }, () => Object.fromEntries(OUTCOMES.map((outcome) => [outcome, 0])));
  for (const { minute, counts } of await api("outcomes")) {
    const barsAgo = Math.max(0, Math.floor((Date.now() - new Date(minute)) / 60_000 / minutesPerBar));
    if (barsAgo < BARS) OUTCOMES.forEach((outcome) => (bars[BARS - 1 - barsAgo][outcome] += counts[outcome] ?? 0));
  }
  const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
  const peak = Math.max(...bars.map((bar) => sum(Object.values(bar))));
  const chart = byId("chart");
  chart.replaceChildren(...bars.flatMap((bar, index) => {
    let top = 100;
    return OUTCOMES.filter((outcome) => bar[outcome]).map((outcome) => {
      const height = (100 * bar[outcome]) / peak;
      const piece = document.createElementNS(chart.namespaceURI, "rect");
      const shape = { class: outcome, x: index * 10 + 1, y: (top -= height), width: 8, height };
      Object.entries(shape).forEach(([name, value]) => piece.setAttribute(name, value));
      return piece;
    });
  }));
  byId("totals").replaceChildren(...OUTCOMES.map((outcome) =>
    element("span", `tag ${outcome}`, `${outcome} ${sum(bars.map((bar) => bar[outcome]))}`)));
  byId("chart-start").textContent = `${minutesPerBar} h ago`;
  byId("chart-peak").textContent = `tallest bar: ${peak} in ${minutesPerBar} min`;
}

async function refresh() {
  await showStatus();
  const panels = { outcomes: showOutcomes, queue: showQueue, decisions: showDecisions, held: showHeld,
    lists: showLists, contexts: showContexts };
  // A panel is left alone while the keyboard is on one of its buttons.
  const inUse = document.activeElement.closest("td")?.closest("section").id;
  await Promise.all(Object.entries(panels).filter(([id]) => id !== inUse).map(([, show]) => show()));
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    attempt(action);
  });
}

onSubmit("question", explain);
onSubmit("login", () => {
  sessionStorage.setItem("token", byId("token").value.trim());
  byId("token").value = "";
  return refresh();
});
byId("search").addEventListener("input", () => attempt(showDecisions));
byId("span").addEventListener("change", () => attempt(showOutcomes));
setInterval(() => document.hidden || !byId("login").hidden || attempt(refresh), REFRESH_MS);
attempt(refresh);
