// What only the operator sees: customers, destinations, explanations, lists and contexts.

const OUTCOMES = ["accept", "observe", "defer", "reject"];
const BARS = 60;

function showCustomers(parameters) {
  const count = (customer, state) => {
    const made = customer[state] ? link(customer[state].toLocaleString(), state, { customer: customer.name }) : soft("0");
    made.ariaLabel = `${customer[state]} ${state} for ${customer.name}`;
    return made;
  };
  const columns = [
    ["Customer", (c) => link(address(c.name), "find", { customer: c.name })],
    ["Domains", (c) => [...commas(c.domains.slice(0, 3).map(address)), c.domain_count > 3 && soft(` and ${c.domain_count - 3} more`)]],
    ["Primary", (c) => (c.primaries.length ? commas(c.primaries.map(address)) : soft("no longer configured"))],
    ["Waiting", (c) => [count(c, "waiting"), c.waiting_since && soft(` for ${age(c.waiting_since)}`)], "short"],
    ["Held", (c) => count(c, "held"), "short"],
    ["Size", (c) => (c.bytes ? bytes(c.bytes) : soft("0")), "short"],
  ];
  return pagedList("customers-rows", {
    load: (last, offset) => api("customers", { q: parameters.q, limit: PAGE_ROWS + 1, offset }),
    draw: tableRow(columns),
    frame() {
      const body = element("tbody", "");
      return [tableOf(columns, body, "rows"), body];
    },
    whenEmpty: () => (parameters.q ? "No customer matches." : "No context has a relay statement."),
  });
}

async function showDestinations() {
  const flush = (destination) => async () => {
    await api("queue/flush", { destination }, "POST");
    tell(`Trying ${destination} now.`);
    await pause(2000);
    const left = (await api("queue", { limit: 1000 })).find((backlog) => backlog.destination === destination);
    await Promise.all([showView(), showStatus()]);
    byId("destinations").firstChild.focus();
    return left ? `${left.messages} still waiting for ${destination}. ${left.last_error}` : `All mail for ${destination} has gone out.`;
  };
  const backlogs = await api("queue", { limit: PAGE_ROWS });
  byId("destinations").hidden = !backlogs.length;
  byId("destinations").firstChild.textContent =
    backlogs.length === PAGE_ROWS ? `The ${PAGE_ROWS} destinations with the most mail` : `By destination (${backlogs.length})`;
  table("queue-rows", backlogs, "", [
    ["Destination", (b) => [b.destination, small(prose(b.last_error))]],
    ["Messages", (b) => b.messages.toLocaleString(), "short"],
    ["Oldest", (b) => age(b.oldest), "short"],
    ["Next try", (b) => `in ${span(new Date(b.next_try) - Date.now())}`, "short"],
    ["Action", (b) => button("Try now", `Flush ${b.destination}`, flush(b.destination)), "short"],
  ]);
}

async function explain(parameters) {
  byId("steps").hidden = !parameters.to;
  if (!parameters.to) return;
  byId("answer").textContent = "Asking…";
  byId("step-rows").replaceChildren();
  try {
    const found = await api("explain", parameters);
    byId("answer").replaceChildren(tag(found.outcome), ` ${found.reply} — context ${found.context}, sender ${found.sender}`);
    table("step-rows", found.steps, "", [
      ["Step", (step) => step.step.replaceAll("_", " "), "short"],
      ["Result", (step) => tag(step.outcome), "short"],
      ["Finding", (step) => prose(step.detail)],
      ["Decided at", (step) => step.place && element("code", "", step.place)],
    ]);
  } catch (error) {
    byId("answer").textContent = describe(error);
  }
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
  byId("tree").replaceChildren(branch(contexts, contexts.length));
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
