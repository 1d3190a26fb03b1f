// Upgrades a query page's plain form to GraphiQL or YASGUI. If any of their files fails to load, the form stays.

const editor = document.getElementById("editor");
const plain = document.getElementById("plain");
const answer = document.getElementById("answer");
const toggle = document.getElementById("switch");
const form = plain.querySelector("form");
const { query, variables } = form.elements;
const typed = () => new URLSearchParams({ query: query.value, ...(variables && { variables: variables.value }) }).toString();

// What the page's own answer, and the full editor's, are the answers to.
const served = new URLSearchParams({ query: query.defaultValue, ...(variables && { variables: variables.defaultValue }) }).toString();
let shown = served;
let keeping = 0;

// A reload keeps the query, which goes into the address. An answer shows only beside the query that gave it.
function edited() {
  if (typed() !== served) answer.replaceChildren();
  editor.classList.toggle("stale", typed() !== shown);
  clearTimeout(keeping);
  keeping = setTimeout(keep, 200); // browsers limit how often the address may change
}

function keep() {
  if (typed() === served && !location.hash.startsWith("#query=")) return;
  const lang = form.elements.lang ? `?${new URLSearchParams({ lang: form.elements.lang.value })}` : "";
  history.replaceState(null, "", `${location.pathname}${lang}#${typed()}`);
}

function answered(text) {
  shown = text;
  edited();
}

function follow(field) {
  return (text) => {
    field.value = text;
    edited();
  };
}

for (const [name, text] of new URLSearchParams(location.hash.slice(1))) {
  if (name === "query" || (name === "variables" && variables)) form.elements[name].value = text;
}
form.addEventListener("input", edited);
addEventListener("beforeunload", keep);
edited();

function load({ url, integrity }) {
  const sheet = url.endsWith(".css");
  const element = document.createElement(sheet ? "link" : "script");
  Object.assign(element, { integrity, crossOrigin: "anonymous", referrerPolicy: "no-referrer" });
  // Scripts that are not async run in the order in which they were added.
  Object.assign(element, sheet ? { rel: "stylesheet", href: url } : { src: url, async: false });
  return new Promise((resolve, reject) => {
    element.onload = resolve;
    element.onerror = reject;
    document.head.append(element);
  });
}

// Each of these starts an editor on the form's text, and keeps the form up to date with it.
const starters = {
  graphql() {
    const root = ReactDOM.createRoot(editor);
    const fetcher = async (request) => {
      const headers = { "Content-Type": "application/json", Accept: "application/json" };
      const text = typed();
      try {
        return await (await fetch(form.action, { method: "POST", headers, body: JSON.stringify(request) })).json();
      } finally {
        if (request.operationName !== "IntrospectionQuery" || request.query === query.value) answered(text);
      }
    };
    const properties = {
      fetcher,
      query: query.value,
      variables: variables.value,
      response: answer.querySelector("code")?.textContent,
      onEditQuery: follow(query),
      onEditVariables: follow(variables),
      isHeadersEditorEnabled: false,
      disableTabs: true,
      forcedTheme: "system",
    };
    root.render(React.createElement(GraphiQL, properties));
    return { stop: () => root.unmount() };
  },

  sparql() {
    const Editor = Yasgui.default ?? Yasgui;
    // Its own completers look up prefixes, classes and properties at outside services.
    const prefixes = Object.entries(JSON.parse(editor.dataset.prefixes)).map(([name, iri]) => `${name}: <${iri}>`);
    Editor.Yasqe.forkAutocompleter("prefixes", { name: "ours", persistenceId: null, get: async () => prefixes });
    Editor.Yasqe.defaults.autocompleters = ["variables", "ours"];
    Editor.defaults.yasqe.autocompleters = ["variables", "ours"];
    const yasgui = new Editor(editor, {
      requestConfig: { endpoint: form.action },
      endpointCatalogueOptions: { getData: () => [] },
      persistenceId: null,
      populateFromUrl: false,
      autofocus: false,
      yasqe: { createShareableLink: (yasqe) => `${form.action}?${new URLSearchParams({ draft: yasqe.getValue() })}` },
    });
    const tab = yasgui.getTab();
    tab.setQuery(query.value);
    // Show values without their datatypes until the reader asks for those.
    tab.getYasr().plugins.table.persistentConfig.compact = true;
    const asked = new WeakMap();
    const watch = (one) => {
      follow(query)(one.getQuery());
      answered(asked.get(one)?.answered);
      if (asked.has(one)) return;
      asked.set(one, {});
      one.getYasqe().on("change", (yasqe) => follow(query)(yasqe.getValue()));
    };
    watch(tab);
    yasgui.on("tabSelect", (_, id) => setTimeout(() => watch(yasgui.getTab(id))));
    yasgui.on("query", (_, one) => (asked.get(one).running = typed()));
    yasgui.on("queryResponse", (_, one) => answered((asked.get(one).answered = asked.get(one).running)));
    if (answer.childElementCount && !answer.querySelector(".problem")) tab.query().catch(() => {});
    return {
      stop() {
        query.value = yasgui.getTab()?.getYasqe().getValue() ?? query.value;
        yasgui.destroy();
      },
    };
  },
};

// Both editors leave some controls without a name, and CodeMirror's scrolling panes out of the keyboard's reach.
const WORDS = JSON.parse(editor.dataset.words);
const NAMES = {
  ".graphiql-query-editor textarea, .yasqe textarea": WORDS.query,
  ".graphiql-editor-tool textarea": WORDS.variables,
  ".result-window textarea, .yasr textarea": WORDS.answer,
  "select.tableSizer": WORDS.rows,
};

function mend() {
  for (const [selector, name] of Object.entries(NAMES)) {
    for (const control of editor.querySelectorAll(selector)) control.setAttribute("aria-label", name);
  }
  for (const pane of editor.querySelectorAll(".CodeMirror-scroll")) pane.tabIndex = 0;
}

new MutationObserver(mend).observe(editor, { childList: true, subtree: true });

let running = null;

function show(rich) {
  running?.stop();
  editor.hidden = !rich;
  shown = served;
  running = rich ? starters[editor.dataset.name]() : null;
  edited();
  plain.hidden = rich;
  answer.hidden = rich && !answer.querySelector(".problem");
  toggle.textContent = rich ? WORDS.plain : WORDS.full;
}

try {
  await Promise.all(JSON.parse(editor.dataset.assets).map(load));
  // The full editors need room, and nobody's typing should be interrupted.
  show(matchMedia("(min-width: 40rem)").matches && !plain.contains(document.activeElement));
  toggle.addEventListener("click", () => show(!running));
  toggle.hidden = false;
} catch {
  editor.hidden = true;
  editor.dataset.failed = "true";
}
