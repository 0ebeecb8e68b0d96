// Finding mail, and what can be done with mail that is still here.

const MEANING = {
  delivered: "The next mail server has taken it.",
  waiting: "It is stored here, and is tried again until it goes out.",
  held: "It is stored here, and goes nowhere until it is released.",
  refused: "It was not taken. Telling the sender is up to the sending server.",
  deferred: "It was not taken this time. The sending server should try again.",
  bounced: "It could not be delivered, and went back to the sender.",
  deleted: "It was deleted here.",
  abandoned: "The sending server named this recipient, but sent no message.",
};
const FOLLOW_UP_MS = [700, 800, 1500, 3000];

const mailFrame = () => {
  const headings = ["Where it is", "To", "From", "Subject and last event"].map((text) => element("span", "", text));
  const list = element("div", "rows", element("div", "line head", headings));
  return [list, list];
};

function mailLine(name, mail) {
  const envelopeDiffers = !mail.header_from.toLowerCase().includes(mail.from.toLowerCase());
  const recipients = mail.to.slice(0, 5).map(address);
  if (mail.to.length > recipients.length) recipients.push(soft(`and ${mail.to.length - recipients.length} more`));
  return element(name, "line",
    element("span", "", tag(mail.state), small(when(mail.time))),
    labelled("span", "To", "", commas(recipients)),
    labelled("span", "From", "", mail.header_from ? [prose(mail.header_from), envelopeDiffers && small(address(mail.from))] : address(mail.from)),
    element("span", "", foreign(mail.subject), small(prose(mail.note))));
}

function timelineOf(row) {
  return element("ol", "timeline", row.events.map((event) => element("li", "", when(event.time, true), prose(event.text), " ",
    event.place && element("code", "", event.place),
    event.count && element("span", "soft", ` (${event.count} times, until `, when(event.last, true), ")"))));
}

function historyRow(row) {
  const line = (now) => mailLine("summary", { ...now, to: [now.to], note: now.events.at(-1)?.text });
  const story = (now) => element("div", "", element("p", "soft", MEANING[now.state]), timelineOf(now), facts([
    ["Id", now.id], ["Client", now.client], ["Context", now.context], ["Reason", now.reason], ["Message-ID", prose(now.message_id)]]));
  const made = element("details", "", line(row));
  made.addEventListener("toggle", () => {
    const actions = mailActions({ ...row, only: { to: row.to } }, ([now]) => {
      made.firstChild.replaceChildren(...line(now).children);
      made.lastChild.firstChild.replaceWith(story(now));
    });
    if (isOperator()) actions.lastChild.before(link("Explain", "explain", { from: row.from, to: row.to, client: row.client }));
    made.append(element("div", "opened", story(row), actions));
  }, { once: true });
  return made;
}

function showHistory(parameters) {
  let recording;
  return pagedList("find-rows", {
    async load(last) {
      const response = await ask("history", { ...parameters, limit: PAGE_ROWS + 1, before: last?.cursor });
      recording = response.headers.get("Dnsbl-History");
      if (recording === "failing") tell("The history cannot be written just now, so recent mail is missing from it.");
      return response.json();
    },
    draw: historyRow,
    frame: mailFrame,
    whenEmpty() {
      if (recording === "off") return "This server keeps no history. Mail that is still here is under Waiting and Held.";
      return Object.values(parameters).some(Boolean)
        ? "Nothing matches. Words and addresses must be whole. Mail that went straight to the primary never passed through here."
        : "No mail has come this way yet.";
    },
  });
}

const showShelf = (state) => (parameters) => pagedList(`${state}-rows`, {
  load: (last) => api(state, { ...parameters, limit: PAGE_ROWS + 1, before: last?.cursor ?? "now" }),
  draw(mail) {
    const line = mailLine("div", { ...mail, state, time: mail.arrived, note: [mail.reason, bytes(mail.size)].filter(Boolean).join(" · ") });
    const actions = mailActions({ ...mail, state, only: { customer: parameters.customer } },
      ([now]) => line.querySelector(".tag").replaceWith(tag(now.state)));
    actions.lastChild.before(link("Timeline", "find", { q: mail.id }));
    return element("article", "", line, actions);
  },
  frame: mailFrame,
  whenEmpty: () => (parameters.q ? `No ${state} mail matches.` : `Nothing is ${state}.`),
});

/** `mail.only` narrows an action to the recipients shown; `onNews` gets their rows of the history afterwards. */
function mailActions(mail, onNews) {
  const which = { id: mail.id, ...mail.only };
  const name = `${mail.subject || mail.id} to ${[mail.to].flat()[0]}`;
  const result = element("p", "result");
  result.role = "status";
  result.tabIndex = -1;
  const actions = element("div", "actions");

  const change = (route, done, isFinal) => async () => {
    const began = await rowsOf(mail).catch(() => []);
    try {
      await api(route, which, "POST");
    } catch (error) {
      result.textContent = error.status === 404 ? `It is no longer ${mail.state}.` : describe(error);
      return;
    }
    result.textContent = done;
    if (isFinal) {
      actions.querySelectorAll("button").forEach((each) => each.remove());
      result.focus();
    }
    await followUp(mail, began, (rows) => {
      const news = rows.map((row) => `${row.to}: ${row.events.at(-1)?.text ?? ""}`.trim()).slice(0, 3).join("; ");
      const states = [...new Set(rows.map((row) => row.state))].join(", ");
      result.replaceChildren(states === "deleted" ? done : prose(`${done} Now ${states}. ${news}`));
      onNews(rows);
    });
    await showStatus();
  };
  const remove = async () => {
    const recipients = [mail.to].flat().join(", ");
    if (await confirmed(`Delete “${mail.subject || mail.id}” for ${recipients}? This cannot be undone, and the sender is not told.`)) {
      await change(`${mail.state}/delete`, "Deleted.", true)();
    }
  };

  if (mail.state === "waiting" || mail.state === "held") {
    actions.append(button("Read", `Read ${name}`, () => read(which)), button("Download", `Download ${name}`, () => download(which)));
    if (mail.state === "held") actions.append(button("Release", `Release ${name}`, change("held/release", "Released.", true)));
    else if (isOperator()) actions.append(button("Try now", `Try now ${name}`, change("waiting/flush", "Trying now.", false)));
    if (isOperator()) actions.append(button("Delete", `Delete ${name}`, remove, "danger"));
  }
  actions.append(result);
  return actions;
}

async function rowsOf(mail) {
  const recipients = [mail.to].flat().map((to) => to.toLowerCase());
  const rows = await api("history", { q: mail.id, limit: 1000 });
  return rows.filter((row) => row.id === mail.id && recipients.includes(row.to.toLowerCase()));
}

/** Watches the history for a few seconds, since the primary's answer comes after ours. */
async function followUp(mail, began, onChange) {
  for (const milliseconds of FOLLOW_UP_MS) {
    await pause(milliseconds);
    const rows = await rowsOf(mail);
    if (!rows.length) return;
    if (JSON.stringify(rows) === JSON.stringify(began)) continue;
    onChange(rows);
    if (rows.every((row) => row.state !== "waiting")) return;
  }
}

function confirmed(question) {
  const dialog = byId("confirm");
  byId("confirm-text").replaceChildren(prose(question));
  dialog.returnValue = "no";
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue === "yes"), { once: true }));
}

async function read(which) {
  const message = await api("message", { ...which, as: "text" });
  const pairs = message.fields.map((field) => [field.name, prose(field.value)]);
  pairs.push(["Attached", foreign(message.attachments.join(", "))]);
  byId("reader-body").replaceChildren(facts(pairs), element("pre", "", message.text || soft("This message has no text.")),
    message.whole ? "" : element("p", "soft", "This is only a part. Download the message for the rest."));
  byId("reader").showModal();
}

/** A plain link could not carry the token. */
async function download(which) {
  const file = document.createElement("a");
  file.href = URL.createObjectURL(await (await ask("message", which)).blob());
  file.download = `${which.id}.eml`;
  file.click();
  setTimeout(() => URL.revokeObjectURL(file.href), 60_000);
  return `Downloaded ${file.download}.`;
}
