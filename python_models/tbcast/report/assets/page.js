// Shows the chosen location and method. Text goes in through textContent only, never as markup.
(async () => {
  "use strict";

  const byId = (id) => document.getElementById(id);
  const main = document.querySelector("main");
  const MOST_PEERS = 6;
  // In multiples of the highest estimate.
  const MOST_BAND_HEIGHT = 5;
  // Vega warns of every layer with no rows, such as a band that a method does not give.
  const ERRORS_ONLY = 1;
  // The columns that only order or place things in a chart.
  const HIDDEN = ["method", "age_start", "age_end", "level_start", "period_start", "cohort_start", "place_order"];
  const views = new Map();
  let index;
  let turn = 0;

  function element(tag, text = "", className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function load(src) {
    return new Promise((resolve, reject) => {
      const script = Object.assign(element("script"), { src });
      script.onload = () => resolve(script.block);
      script.onerror = () => reject(new Error(`${decodeURIComponent(src)} is missing: keep that folder beside the report`));
      document.head.append(script);
    });
  }

  async function unpack(name) {
    const text = byId(`block-${name}`)?.textContent ?? (await load(index.files[name]));
    const bytes = Uint8Array.from(atob(text), (c) => c.charCodeAt(0));
    const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
    return new Response(stream).json();
  }

  function rowsOf(columns, method) {
    const names = Object.keys(columns);
    return columns[names[0]]
      .map((_, i) => Object.fromEntries(names.map((name) => [name, columns[name][i]])))
      .filter((row) => !row.method || row.method === method);
  }

  // A heading that starts with # is that of a column of numbers.
  function table(headings, lines) {
    const made = element("table");
    const kinds = headings.map((heading) => (heading.startsWith("#") ? "number" : ""));
    const cells = headings.map((heading, i) => element("th", heading.replace(/^#/, ""), kinds[i]));
    made.createTHead().insertRow().append(...cells);
    const body = made.createTBody();
    for (const line of lines) {
      body.insertRow().append(...line.map((text, i) => element("td", text, kinds[i])));
    }
    return made;
  }

  function numbers(key, rows) {
    const details = element("details");
    details.append(element("summary", "Show the numbers"));
    const fill = () => {
      const filled = (name) => rows.some((row) => row[name] !== null);
      const names = Object.keys(rows[0]).filter((name) => !HIDDEN.includes(name) && filled(name));
      const isNumber = (name) => name !== "year" && rows.some((row) => typeof row[name] === "number");
      const numeric = names.filter(isNumber);
      const columns = [...names.filter((name) => !numeric.includes(name)), ...numeric];
      const write = (value, name) =>
        numeric.includes(name) ? value?.toLocaleString("en", { maximumFractionDigits: 6 }) : value;
      const headings = columns.map((name) => (numeric.includes(name) ? "#" : "") + name.replaceAll("_", " "));
      const lines = rows.map((row) => columns.map((name) => write(row[name], name) ?? ""));
      details.appendChild(element("div")).append(table(headings, lines));
      details.append(csvButton(key, () => [headings, lines]));
    };
    details.addEventListener("toggle", fill, { once: true });
    return details;
  }

  // An observed count has no bounds, so its tooltip should not list any.
  function formatTooltip(value, sanitize) {
    const lines = Object.entries(value)
      .filter(([, text]) => !["null", "NaN", "NaN%", "undefined"].includes(String(text)))
      .map(([key, text]) => `<tr><td class="key">${sanitize(key)}</td><td class="value">${sanitize(text)}</td></tr>`);
    return `<table>${lines.join("")}</table>`;
  }

  function ceilingOf(figure, rows) {
    const highest = rows.reduce((most, row) => Math.max(most, Math.abs(row.value ?? 0)), 0);
    const ceiling = highest ? MOST_BAND_HEIGHT * highest : Number.MAX_VALUE;
    const hasBands = JSON.stringify(figure.spec).includes("ceiling");
    return { ceiling, isReached: hasBands && rows.some((row) => row.upper > ceiling) };
  }

  // Each sex keeps its colour and shape when another has no rows.
  function configOf(figure, rows) {
    if (figure.compares || !rows[0].sex) return index.config;
    const isPresent = ["Female", "Male", "Total"].map((sex) => rows.some((row) => row.sex === sex));
    const [category, symbol] = ["category", "symbol"].map((name) => index.config.range[name].filter((_, i) => isPresent[i]));
    return { ...index.config, range: { category, symbol } };
  }

  async function chart(figure, rows, title, ceiling) {
    const holder = element("div");
    // Vega writes into the rows that it is given.
    const datasets = { rows: structuredClone(rows) };
    const params = [{ name: "ceiling", value: ceiling }];
    const spec = { ...figure.spec, config: configOf(figure, rows), datasets, params };
    // With ast, Vega interprets its expressions, so the page need not allow eval.
    const options = { renderer: "svg", actions: false, ast: true, logLevel: ERRORS_ONLY, tooltip: { formatTooltip } };
    const drawn = await vegaEmbed(holder, spec, options);
    holder.setAttribute("role", "img");
    holder.setAttribute("aria-label", `Chart: ${title}. Its numbers follow.`);
    return { holder, drawn };
  }

  function peersOf(chosen) {
    const wanted = byId("compare").value;
    const all = [...index.places.keys()];
    const usual = all.length <= MOST_PEERS ? all : all.filter((i) => index.places[i].isGroup);
    return (wanted === "" ? usual : [Number(wanted)]).filter((i) => i !== chosen).slice(0, MOST_PEERS);
  }

  function comparedRows(figure, blocks, method) {
    const found = blocks.map(([i, block], order) =>
      rowsOf(block.datasets[figure.query], method)
        .filter((row) => row.sex === "Total")
        .map((row) => ({ place: index.places[i].name, place_order: order, ...row })),
    );
    return found[0].length && found.slice(1).some((rows) => rows.length) ? found.flat() : [];
  }

  async function showFigure(figure, blocks, method, isCurrent) {
    const node = byId(`figure-${figure.key}`);
    const { datasets, methods } = blocks[0][1];
    let rows = methods[method].tables[figure.key];
    rows ??= figure.compares ? comparedRows(figure, blocks, method) : rowsOf(datasets[figure.query], method);
    const notes = methods[method].notes[figure.key].map((text) => element("p", text));
    if (!figure.headings && rows.every((row) => row.value === null)) rows = [];
    let body, drawn;
    if (!rows.length) {
      body = element("p", `Nothing to show. ${figure.needs}`, "empty");
    } else if (figure.headings) {
      body = table(figure.headings, rows);
      notes.push(csvButton(figure.key, () => [figure.headings, rows]));
    } else {
      const { ceiling, isReached } = ceilingOf(figure, rows);
      ({ holder: body, drawn } = await chart(figure, rows, node.querySelector("h3").textContent, ceiling));
      if (isReached) notes.push(element("p", "An interval is too wide to draw, and is cut off at the top. The numbers give it in full."));
      notes.push(numbers(figure.key, rows));
    }
    if (!isCurrent()) return drawn?.finalize();
    views.get(figure.key)?.finalize();
    views.set(figure.key, drawn);
    node.hidden = !rows.length && !figure.needs;
    node.classList.toggle("is-empty", !rows.length);
    node.classList.remove("stale");
    node.querySelector(".body").replaceChildren(...(node.hidden ? [] : [body]));
    node.querySelector(".notes").replaceChildren(...notes);
  }

  async function show() {
    const mine = ++turn;
    const isCurrent = () => mine === turn;
    const chosen = Number(byId("location").value);
    const { key: method, name: methodName } = index.methods[byId("method").selectedIndex];
    const place = index.places[chosen];
    main.ariaBusy = "true";
    byId("problem").hidden = true;
    document.querySelectorAll("figure").forEach((node) => node.classList.add("stale"));
    const blocks = await Promise.all([chosen, ...peersOf(chosen)].map(async (i) => [i, await unpack(i)]));
    if (!isCurrent()) return;
    byId("place").textContent = place.name;
    document.title = `Tuberculosis: ${place.name}`;
    const years = place.years[0] ? `Notifications from ${place.years[0]} to ${place.years[1]}. ` : "";
    byId("scope").textContent = `${years}Forecasting method: ${methodName}.`;
    byId("findings").replaceChildren(...blocks[0][1].methods[method].findings.map((text) => element("li", text)));
    // What the reader is looking at is drawn first.
    const distance = (figure) => Math.abs(byId(`figure-${figure.key}`).getBoundingClientRect().top);
    for (const figure of [...index.figures].sort((a, b) => distance(a) - distance(b))) {
      await showFigure(figure, blocks, method, isCurrent).catch((error) => failFigure(figure, error));
      await breathe();
      if (!isCurrent()) return;
    }
    main.ariaBusy = "false";
  }

  // Lets the browser paint and take input. A timer would crawl in a background tab.
  function breathe() {
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(null);
    });
  }

  // One broken chart must neither stop the others nor leave the last location's in its place.
  function failFigure(figure, error) {
    const node = byId(`figure-${figure.key}`);
    node.classList.remove("stale");
    node.querySelector(".body").replaceChildren(element("p", `This could not be drawn (${error.message}).`, "empty"));
    node.querySelector(".notes").replaceChildren();
    console.error(error);
  }

  function fail(error) {
    byId("problem").textContent = `The report could not be drawn (${error.message}). Try a current browser.`;
    byId("problem").hidden = false;
    main.ariaBusy = "false";
    console.error(error);
  }

  // The choice goes in the address, so that a reload or a bookmark keeps it.
  function choose() {
    const wanted = { location: index.places[byId("location").value].key, method: byId("method").value };
    location.replace(`#${new URLSearchParams(wanted)}`);
    show().catch(fail);
  }

  function open(place) {
    byId("location").value = place;
    byId("top").scrollIntoView();
    choose();
  }

  function listPlaces(select) {
    const hasGroups = index.places.some((place) => place.isGroup);
    for (const [label, isGroup] of [["Groups", true], ["Locations", false]]) {
      const options = index.places.flatMap((place, i) => (place.isGroup === isGroup ? [new Option(place.name, i)] : []));
      if (!options.length) continue;
      const parent = hasGroups ? select.appendChild(Object.assign(element("optgroup"), { label })) : select;
      parent.append(...options);
    }
  }

  async function start() {
    index = await unpack("index");
    const { places, methods } = index;
    const usual = places.length <= MOST_PEERS ? "All the others" : places.some((p) => p.isGroup) ? "The groups" : "Choose a location";
    byId("compare").append(new Option(usual, ""));
    listPlaces(byId("compare"));
    listPlaces(byId("location"));
    byId("method").append(...methods.map((method) => new Option(method.name, method.key)));
    byId("compare").parentNode.hidden = places.length === 1;
    const asked = new URLSearchParams(location.hash.slice(1));
    const find = (list, key) => list.findIndex((item) => item.key === key);
    const place = find(places, asked.get("location"));
    byId("location").value = place < 0 ? find(places, index.opening) : place;
    byId("method").selectedIndex = Math.max(0, find(methods, asked.get("method")));
    const showOverview = byId("overview") ? startOverview(await unpack("overview"), places, open) : () => {};
    const settings = [...byId("settings").querySelectorAll("dl div")].map((line) => [...line.children].map((cell) => cell.textContent));
    byId("settings").append(csvButton("settings", () => [["Setting", "Value"], settings]));
    byId("compare").onchange = choose;
    byId("location").onchange = () => {
      const isOnOverview = byId("overview")?.getBoundingClientRect().bottom > innerHeight / 2;
      return isOnOverview ? open(byId("location").value) : choose();
    };
    byId("method").onchange = () => {
      showOverview(byId("method").value);
      choose();
    };
    for (const link of document.querySelectorAll("nav a")) {
      link.onclick = (event) => {
        event.preventDefault();
        document.querySelector(link.hash).scrollIntoView();
      };
    }
    showOverview(byId("method").value);
    if (place >= 0 && byId("overview")) byId("top").scrollIntoView();
    await show();
  }

  await start().catch(fail);
})();
