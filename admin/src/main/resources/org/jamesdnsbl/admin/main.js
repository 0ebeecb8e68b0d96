// Signing in, and which view is shown. The view and its search are in the URL's fragment, so Back works.

const REFRESH_MS = 10_000;
const CUSTOMER_VIEWS = ["find", "waiting", "held"];
const VIEWS = {
  find: showHistory,
  waiting: (parameters) => Promise.all([showShelf("waiting")(parameters), isOperator() && showDestinations()]),
  held: showShelf("held"),
  customers: showCustomers,
  explain,
  server: () => Promise.all([showStatus(), showOutcomes(), showLists(), showContexts()]),
};

function isOperator() {
  return !document.body.classList.contains("customer");
}

function showLogin() {
  sessionStorage.removeItem("token");
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  document.querySelectorAll("[id$=-rows], #who, .count, #reader-body").forEach((part) => part.replaceChildren());
  for (const id of ["main", "nav", "health", "leave"]) byId(id).hidden = true;
  byId("login").hidden = false;
  byId("token").focus();
}

async function showStatus() {
  if (!isOperator()) return;
  const status = await api("status");
  byId("who").textContent = status.hostname;
  Object.assign(byId("health"), { textContent: status.health, className: `tag ${status.health}`, hidden: false });
  for (const state of ["waiting", "held"]) byId(`${state}-count`).textContent = status[state] ? status[state].toLocaleString() : "";
  byId("faults").replaceChildren(...status.faults.map((fault) => element("li", "", fault)));
}

function place() {
  const [name, query] = location.hash.slice(1).split("?");
  const known = (isOperator() ? Object.keys(VIEWS) : CUSTOMER_VIEWS).includes(name);
  return [known ? name : "find", Object.fromEntries(new URLSearchParams(query))];
}

function showView() {
  const [view, parameters] = place();
  document.querySelectorAll("[data-view]").forEach((section) => (section.hidden = section.dataset.view !== view));
  document.querySelectorAll("nav a").forEach((each) => (each.ariaCurrent = each.hash === `#${view}` ? "page" : null));
  const section = document.querySelector(`[data-view=${view}]`);
  section.querySelectorAll("form [name]").forEach((field) => (field.value = parameters[field.name] ?? ""));
  const scope = section.querySelector(".scope");
  if (scope) {
    scope.hidden = !parameters.customer;
    scope.replaceChildren(`Only mail for ${parameters.customer}. `, link("Show everyone's", view, { ...parameters, customer: "" }));
  }
  // The link that led here may be gone, and the keyboard's place with it.
  if (!document.activeElement.closest("nav, section:not([hidden]) form")) section.querySelector("input")?.focus();
  return VIEWS[view](parameters);
}

/** A customer's token is told from the operator's by the refusal that it gets, which names its context. */
async function enter() {
  document.body.classList.remove("customer");
  try {
    await showStatus();
  } catch (error) {
    if (!error.context) {
      showLogin();
      throw error;
    }
    document.body.classList.add("customer");
    byId("who").textContent = `for ${error.context}`;
  }
  byId("login").hidden = true;
  byId("main").hidden = byId("nav").hidden = false;
  byId("leave").hidden = !sessionStorage.getItem("token");
  tell("");
  await showView();
}

function search(event) {
  event.preventDefault();
  const [view, { customer }] = place();
  const fields = [...new FormData(event.currentTarget), ["customer", customer]].filter(([, value]) => value);
  const hash = `#${view}?${new URLSearchParams(fields)}`;
  if (hash === location.hash) attempt(showView);
  else location.hash = hash;
}

document.querySelectorAll("section form").forEach((form) => form.addEventListener("submit", search));
document.querySelectorAll("form select").forEach((select) => select.addEventListener("change", () => select.form.requestSubmit()));
byId("login").addEventListener("submit", (event) => {
  event.preventDefault();
  sessionStorage.setItem("token", byId("token").value.replace(/[^ -~]/g, "").trim());
  byId("token").value = "";
  attempt(enter);
});
byId("leave").addEventListener("click", () => {
  history.replaceState(null, "", location.pathname);
  showLogin();
});
byId("span").addEventListener("change", () => attempt(showOutcomes));
addEventListener("hashchange", () => byId("main").hidden || attempt(showView));
setInterval(() => document.hidden || byId("main").hidden || attempt(showStatus), REFRESH_MS);
attempt(enter);
