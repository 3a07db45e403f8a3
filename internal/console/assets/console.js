// Conveniences only: every page works without this file. All markup comes from the server.
"use strict";

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const byId = (id) => document.getElementById(id);

async function fetchPage(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// swap replaces a part of this page with the same part of a fresh copy, and keeps the focus.
function swap(id, page) {
  const old = byId(id), fresh = page.getElementById(id), focused = document.activeElement;
  if (!old || !fresh || old.isEqualNode(fresh)) return;
  const hadFocus = old.contains(focused), key = (el) => [el.tagName, el.id, el.name, el.value, el.href].join();
  old.replaceWith(fresh);
  if (hadFocus) all(focused.tagName, fresh).find((el) => key(el) === key(focused))?.focus({ preventScroll: true });
}

// latest runs a task once typing has paused, and abandons the run before it. If it fails, the page stays as it is.
function latest(task) {
  let timer, running;
  return () => {
    clearTimeout(timer);
    running?.abort();
    running = new AbortController();
    timer = setTimeout(() => task(running.signal).catch(() => {}), 150);
  };
}

for (const el of all("[data-without-script]")) el.remove();

document.addEventListener("keydown", (event) => {
  const typing = event.target.matches("textarea, select, input:not([type=checkbox], [type=radio])");
  if (event.key !== "/" || typing || event.ctrlKey || event.metaKey || event.altKey || !byId("search")) return;
  event.preventDefault();
  byId("search").focus();
  byId("search").select();
});

// A double click must not create or replay twice.
let postedAt = -Infinity;
document.addEventListener("submit", (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  if (event.timeStamp - postedAt < 2000) event.preventDefault();
  else postedAt = event.timeStamp;
});

// Filters that are left empty stay out of the address.
for (const form of all("form.filters")) {
  form.addEventListener("formdata", ({ formData }) => {
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });
}

// A plan that was counted for another period must not be started by mistake.
byId("period")?.addEventListener("input", () => byId("plan")?.remove());

for (const button of navigator.clipboard ? all("[data-copy]") : []) {
  button.hidden = false;
  button.addEventListener("click", () => navigator.clipboard.writeText(byId(button.dataset.copy).textContent)
    .then(() => { button.textContent = "Copied"; }, () => { button.textContent = "Select it to copy"; }));
}

for (const input of all("[data-suggest]")) {
  input.addEventListener("input", latest(async (signal) => {
    const page = await fetchPage("/console/organizations?q=" + encodeURIComponent(input.value), { signal });
    input.list.replaceChildren(...all("[data-organization]", page).map(({ dataset }) => new Option(dataset.name, dataset.organization)));
  }));
}

// What is in progress is followed, less often as time goes by, until the server stops marking it.
(function follow(wait) {
  const live = document.querySelector("[data-live]");
  if (!live) return;
  setTimeout(async () => {
    if (!document.hidden) await fetchPage(location.href).then((page) => swap(live.id, page), () => {});
    follow(Math.min(wait * 1.2, 5000));
  }, wait);
})(400);

// In the subscription form, a control names the parts that depend on it, and the server draws them again.
for (const form of all("[data-previews]")) {
  const stale = new Set();
  const update = latest(async (signal) => {
    const body = new URLSearchParams(new FormData(form));
    body.set("preview", "on");
    const page = await fetchPage(form.getAttribute("action"), { method: "POST", body, signal });
    for (const id of stale) swap(id, page);
    stale.clear();
  });
  form.addEventListener("input", ({ target }) => {
    for (const id of target.name ? target.closest("[data-updates]")?.dataset.updates.split(" ") ?? [] : []) stale.add(id);
    // Any input starts over, or an answer on its way could undo it.
    if (stale.size > 0) update();
    if (target.name === "topic") {
      const product = target.closest("details"), chosen = all(":checked", product).length;
      product.querySelector(".tally").textContent = chosen ? `${chosen} chosen` : "";
    }
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.type === "search") event.preventDefault();
  });

  const finder = byId("findEvents");
  finder.hidden = false;
  finder.addEventListener("input", () => {
    const wanted = finder.value.trim().toLowerCase(), matches = (el) => el.textContent.toLowerCase().includes(wanted);
    const products = all(".products details");
    for (const product of products) {
      const whole = matches(product.querySelector("summary")), choices = all(".choice", product);
      for (const choice of choices) choice.hidden = !whole && !matches(choice);
      product.hidden = choices.every((choice) => choice.hidden);
      product.open = wanted !== "" || product.querySelector(":checked") !== null;
    }
    byId("no-events").hidden = products.some((product) => !product.hidden);
  });
}
