// What the desk's pages do in the browser. Their words come from the page, in data- attributes.

const one = (selector, within = document) => within.querySelector(selector);
const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

async function json(address, options) {
  const response = await fetch(address, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function followState(state) {
  for (;;) {
    const { text, waiting } = await json(state.dataset.address).catch(() => ({ text: state.dataset.closed }));
    if (state.textContent !== text) state.textContent = text;
    state.dataset.waiting = waiting;
    await pause(waiting ? 1000 : 5000);
  }
}

async function followJob(job) {
  const log = one("[role=log]", job);
  for (;;) {
    const { ended, lines } = await json(job.dataset.address).catch(() => ({ lines: [] }));
    if (ended) return location.reload();
    if (log.textContent !== lines.join("")) log.replaceChildren(...lines.map((textContent) => element("p", { textContent })));
    await pause(500);
  }
}

function takeFiles(drop) {
  const [input, progress, problem] = ["input", "progress", ".problem"].map((selector) => one(selector, drop));
  const fail = (text) => {
    problem.textContent = text;
    progress.hidden = true;
    input.value = "";
  };
  const send = ([file, ...others]) => {
    if (!file) return;
    if (others.length) return fail(drop.dataset.several);
    if (file.size > drop.dataset.most * 2 ** 20) return fail(drop.dataset.tooLarge);
    problem.textContent = "";
    progress.hidden = false;
    const request = new XMLHttpRequest(); // fetch does not tell how much has been sent
    request.upload.onprogress = (event) => (progress.value = event.loaded / (event.total || 1));
    request.onerror = () => fail(one("#state").dataset.closed);
    request.onload = () => {
      if (request.status !== 201) return fail(request.responseText);
      progress.removeAttribute("value");
      location.assign(request.responseText);
    };
    request.open("POST", `${drop.dataset.address}?name=${encodeURIComponent(file.name)}`);
    request.send(file);
  };
  input.addEventListener("change", () => send(input.files));
  // A file that misses the box must not make the browser leave the desk.
  for (const type of ["dragover", "dragleave", "drop"]) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer.types.includes("Files")) return;
      event.preventDefault();
      drop.classList.toggle("over", type === "dragover");
      if (type === "drop") send(event.dataTransfer.files);
    });
  }
}

function takeKeys(verdicts) {
  document.addEventListener("keydown", (event) => {
    if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
    // On a Greek layout the key of Z types ζ, so there its place counts.
    const key = /^[a-z0-9]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace(/^(Key|Digit)/, "");
    one(`[aria-keyshortcuts="${CSS.escape(key)}"]`, verdicts)?.click();
  });
}

function helpDescribe(form) {
  const list = form.appendChild(element("datalist", { id: "suggestions" }));
  let offered = [];
  form.addEventListener("click", ({ target }) => {
    const button = target.closest(".another");
    if (!button) return;
    const row = button.previousElementSibling.cloneNode(true);
    for (const control of row.querySelectorAll("input, textarea, select:not([name^='lang:'])")) control.value = "";
    one("[name^='lang:']", row)?.replaceWith(sameChoice(one("[name^='lang:']", button.previousElementSibling)));
    button.before(row);
    one("input, textarea, select", row).focus();
  });
  form.addEventListener("input", async ({ target }) => {
    const kind = target.dataset.suggest, typed = target.value;
    if (!kind) return;
    const chosen = offered.find(({ text }) => text === typed);
    const language = one("[name^='lang:']", target.closest(".value"));
    if (chosen?.lang && language && [...language.options].some(({ value }) => value === chosen.lang)) language.value = chosen.lang;
    if (chosen) return;
    await pause(150);
    if (target.value !== typed) return;
    const found = typed.length > 1 ? await json(`${form.dataset.address}?${new URLSearchParams({ kind, q: typed })}`) : [];
    if (target.value !== typed) return;
    offered = found;
    for (const input of form.querySelectorAll("[list]")) if (input !== target) input.removeAttribute("list");
    target.setAttribute("list", list.id);
    // Browsers hide an option that lacks the typed letters, as a preferred form may. So its label repeats them.
    const lacks = (text) => !text.toLowerCase().includes(typed.toLowerCase());
    list.replaceChildren(...found.map(({ text, note }) => element("option", { value: text, label: lacks(text) ? `${typed} → ${text} · ${note}` : `${text} · ${note}` })));
  });
  keepDraft(form);
  // Enter after a suggestion must not save a form that is half filled in.
  form.addEventListener("keydown", (event) => event.key === "Enter" && event.target.matches("input") && event.preventDefault());
}

function offerHeadings(offer) {
  const [form, field] = [offer.closest("form"), offer.closest("fieldset")];
  const texts = (...targets) => targets.flatMap((target) => [...form.querySelectorAll(`[data-target=${target}] .main > *`)]);
  const first = (...targets) => texts(...targets).find(({ value }) => value.trim())?.value ?? "";
  const inputs = () => [...field.querySelectorAll(".main input")];
  const take = ({ text, lang }, button) => {
    if (inputs().every(({ value }) => value)) one(".another", field)?.click();
    const input = inputs().find(({ value }) => !value) ?? inputs().at(-1);
    input.value = input.value ? `${input.value}; ${text}` : text;
    const language = one("[name^='lang:']", input.closest(".value"));
    if (lang && language && [...language.options].some(({ value }) => value === lang)) language.value = lang;
    input.focus();
    button.remove();
  };
  let asked = 0;
  const ask = async () => {
    const [turn, body] = [++asked, new URLSearchParams({ title: first("title"), abstract: first("abstract", "description") })];
    const found = await json(offer.dataset.address, { method: "POST", body }).catch(() => []);
    if (turn !== asked) return;
    const fresh = found.filter(({ text }) => inputs().every(({ value }) => value !== text));
    const button = (heading) => element("button", { type: "button", textContent: heading.text, lang: heading.lang, onclick: ({ target }) => take(heading, target) });
    one("span", offer).replaceChildren(...fresh.flatMap((heading) => [button(heading), " "]));
    offer.hidden = !fresh.length;
  };
  form.addEventListener("change", ({ target }) => texts("title", "abstract", "description").includes(target) && ask());
  if (first("title")) ask();
}

// No page of the desk is cached, so Back would give an empty form. What was typed stays with its entry in the history.
function keepDraft(form) {
  const controls = () => [...form.elements].filter(({ name }) => name);
  const save = () => history.replaceState(controls().map(({ name, value }) => [name, value]), "");
  for (const [name, pairs] of Object.entries(Object.groupBy(history.state ?? [], ([name]) => name))) {
    const named = () => controls().filter((control) => control.name === name);
    const another = named()[0]?.closest("fieldset")?.querySelector(".another");
    for (let rows = named().length; another && rows < pairs.length; rows++) another.click();
    named().forEach((control, at) => {
      control.value = pairs[at]?.[1] ?? "";
      if (control.value) control.closest("details")?.setAttribute("open", "");
    });
  }
  for (const type of ["input", "change"]) form.addEventListener(type, save);
}

const sameChoice = (select) => Object.assign(select.cloneNode(true), { value: select.value });

// A second key or click, while the first is on its way, would be about a page that is already gone.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.ariaBusy || (form.dataset.confirm && !confirm(form.dataset.confirm))) event.preventDefault();
  else if (form.method === "post") form.ariaBusy = "true";
});
addEventListener("pageshow", () => document.querySelectorAll("form").forEach((form) => (form.ariaBusy = null)));

const starts = { "#state": followState, "#job": followJob, "#drop": takeFiles, ".verdicts": takeKeys, "#thesis": helpDescribe, "#headings": offerHeadings };
for (const [selector, start] of Object.entries(starts)) if (one(selector)) start(one(selector));
