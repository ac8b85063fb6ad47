// The overview: its table, and what its drawings show. `open` leads to a location, by its number.
function startOverview(data, places, open) {
  "use strict";

  const PAGE = 25;
  const root = document.getElementById("overview");
  const part = (name, inner = "") => root.querySelector(`#overview-${name} ${inner}`);
  const plain = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f'’]/g, "").toLowerCase();
  const searchable = places.map((place) => plain(`${place.name} ${place.key}`));
  const numbers = new Map(places.map((place, i) => [place.key, i]));
  const byName = new Intl.Collator(undefined, { numeric: true }).compare;
  const years = data.places.flatMap((place) => [place.observed[0], place.observed.at(-1), ...Object.values(place.methods).map((m) => m.forecast.at(-1))]);
  const span = [Math.min, Math.max].map((pick) => pick(...new Set(years.filter(Boolean).map((row) => row[0]))));
  let method, view, rows, headings;
  let order = { key: "rate", isUp: false };
  let page = 0;

  function element(tag, properties = {}, ...children) {
    const made = Object.assign(document.createElement(tag), properties);
    made.append(...children);
    return made;
  }

  function link(place, ...children) {
    const made = element("button", {}, ...children);
    made.dataset.place = place;
    return made;
  }

  const small = (text) => element("small", {}, text ?? "");
  const legend = (entries) => entries.map(([colour, text]) => element("span", {}, element("i", { style: `background: ${colour}` }), text));

  function readView() {
    const chosen = part("group").selectedIndex;
    view = data.views[chosen];
    const members = new Map(view.members.map((member) => [member.place, member]));
    const listed = [...places.keys()].filter((i) => chosen === 0 || members.has(i) || i === view.group);
    rows = listed.map((i) => ({ place: i, cells: { ...data.places[i].cells, ...data.places[i].methods[method].cells, ...members.get(i)?.cells } }));
    const { warnings, ...own } = data.headings;
    const ratios = { ratio: ["Ratio to expected", `in ${view.year}`], smoothed: ["Smoothed ratio", `in ${view.year}`] };
    headings = { ...own, ...Object.fromEntries(Object.entries(ratios).filter(([key]) => rows.some((row) => row.cells[key]))), warnings };
    if (order.key !== "name" && !headings[order.key]) order = { key: "rate", isUp: false };
  }

  function found() {
    const wanted = plain(part("search").value).split(/\s+/);
    return rows.filter((row) => wanted.every((word) => searchable[row.place].includes(word)));
  }

  // A location with no value comes last in either direction.
  function compare(a, b) {
    const sign = order.isUp ? 1 : -1;
    if (order.key === "name") return sign * byName(places[a.place].name, places[b.place].name);
    const [one, other] = [a, b].map((row) => row.cells[order.key]);
    return one && other ? sign * (one[0] - other[0]) : !one - !other;
  }

  function heading([key, [title, unit]]) {
    const onclick = () => {
      order = { key, isUp: order.key === key ? !order.isUp : key === "name" };
      showPage(0);
      part("table", "[aria-sort] button").focus();
    };
    const ariaSort = order.key === key ? (order.isUp ? "ascending" : "descending") : null;
    return element("th", { scope: "col", className: key === "name" ? "" : "number", ariaSort }, element("button", { onclick }, title), small(unit || " "));
  }

  function line({ place, cells }) {
    const { name, isGroup } = places[place];
    const values = Object.keys(headings).map((key) => element("td", { className: "number" }, cells[key]?.[1] ?? "–", small(cells[key]?.[2])));
    return element("tr", { className: isGroup ? "group" : "" }, element("td", {}, link(place, name), small(isGroup ? "group" : "")), ...values);
  }

  function trend({ place }) {
    const [{ name }, { observed, methods }] = [places[place], data.places[place]];
    return link(place, element("span", { title: name }, name), overviewCharts.trend(name, observed, methods[method].forecast, span));
  }

  function showPage(wanted) {
    page = wanted;
    const all = found().sort(compare);
    const shown = all.slice(page * PAGE, (page + 1) * PAGE);
    const head = element("tr", {}, ...Object.entries({ name: ["Location"], ...headings }).map(heading));
    part("table").replaceChildren(element("table", {}, element("thead", {}, head), element("tbody", {}, ...shown.map(line))));
    part("trends").replaceChildren(...shown.map(trend));
    const [first, last, total] = [page * PAGE + 1, page * PAGE + shown.length, all.length].map((n) => n.toLocaleString("en"));
    for (const pager of root.querySelectorAll(".pager")) {
      const [status, previous, next] = pager.children;
      status.textContent = all.length ? `Locations ${first} to ${last} of ${total}` : "No location matches the search.";
      previous.hidden = next.hidden = all.length <= PAGE;
      previous.disabled = page === 0;
      next.disabled = (page + 1) * PAGE >= all.length;
    }
  }

  // Every page of the table. The small line under a value starts with its bounds, if it has any.
  function wholeTable() {
    const titles = Object.values(headings).map(([title, unit]) => `#${title}${unit ? ` (${unit})` : ""}`);
    const lines = found().sort(compare).map(({ place, cells }) => {
      const notes = [];
      const values = Object.keys(headings).map((key) => {
        const [, text = "", under = ""] = cells[key] ?? [];
        const parts = under.split("\n").filter(Boolean);
        const bounds = / to /.test(parts[0]) ? ` (${parts.shift()})` : "";
        notes.push(...parts);
        return text + bounds;
      });
      return [places[place].name, places[place].key, ...values, notes.join("; ")];
    });
    return [["Location", "Code", ...titles, "Notes"], lines];
  }

  part("table").after(csvButton("overview", wholeTable));

  function markFound() {
    const marked = new Set(part("search").value.trim() ? found().map((row) => row.place) : []);
    for (const drawing of root.querySelectorAll(".drawing")) {
      drawing.classList.toggle("searched", marked.size > 0);
      for (const mark of drawing.querySelectorAll("[data-place]")) mark.classList.toggle("found", marked.has(Number(mark.dataset.place)));
    }
  }

  function showKey() {
    const expected =
      view.name === null
        ? "Expected cases are at the crude rate of these locations together, with no allowance for age or sex; groups in the input location_groups get that."
        : `Expected cases are at the rates of ${view.name}, by age and sex where all its members have them. Rank by the smoothed ratio, which discounts the luck of small numbers.`;
    part("key").textContent = `Choose a heading to sort, or a location to open it. Under each figure is its ${data.level} interval. Rates and their trends are crude. ${expected}`;
  }

  function showFunnel() {
    const points = view.members
      .filter((member) => member.cells.ratio)
      .map(({ cells, counts, ...member }) => {
        const { name } = places[member.place];
        return { ...member, name, ratio: cells.ratio[0], tip: `${name}: ${counts}. Ratio ${cells.ratio[1]} (${cells.ratio[2]})` };
      });
    const holder = part("funnel", ".drawing");
    const empty = () => element("p", { className: "empty" }, "Nothing to show. It needs cases and populations in one year.");
    holder.replaceChildren(points.length ? overviewCharts.funnel(points, data.limits, holder.clientWidth || 900) : empty());
    part("funnel", ".aside").textContent = points.length
      ? `${view.name === null ? "The locations with data" : `The members of ${view.name}`} in ${view.year}. Chance alone would keep ${data.level} of them within the dashed lines, ` +
        `and ${data.outerLevel} within the solid ones. A point outside may have more or less TB, or find and report more or less of it.` +
        (holder.querySelector("path[data-place]") ? " A triangle is above the scale." : "")
      : "";
    const sides = ["Below both lines", "Below the dashed", "Within chance", "Above the dashed", "Above both"];
    const tally = (i) => points.filter((point) => point.side === i - 2).length.toLocaleString("en");
    part("funnel", ".legend").replaceChildren(...legend(sides.map((side, i) => [overviewCharts.SIDES[i], `${side}: ${tally(i)}`])));
  }

  function showMap() {
    if (!data.map) return;
    const cells = new Map(rows.map((row) => [row.place, row.cells]));
    const choice = part("map", "select");
    const offered = Object.keys(headings).filter((key) => data.map.areas.some((area) => cells.get(numbers.get(area.key))?.[key]));
    const key = [choice.value, "smoothed", "rate"].find((wanted) => offered.includes(wanted)) ?? offered[0];
    choice.replaceChildren(...offered.map((name) => new Option(headings[name].filter(Boolean).join(", "), name, false, name === key)));
    const areas = data.map.areas.map(({ path, ...area }) => {
      const place = numbers.get(area.key);
      const cell = cells.get(place)?.[key];
      const text = cell ? cell[1] + (cell[2] && ` (${cell[2]})`) : "no value";
      return { path, place, value: cell?.[0], tip: place === undefined ? `${area.name}: no match` : `${places[place].name}: ${text}` };
    });
    // A group's outline must not cover its members.
    areas.sort((a, b) => Boolean(places[b.place]?.isGroup) - Boolean(places[a.place]?.isGroup));
    const write = (value) => overviewCharts.brief(key === "chance" ? 100 * value : value) + (["chance", "trend"].includes(key) ? "%" : "");
    const drawn = overviewCharts.map(data.map.size, areas, ["ratio", "smoothed"].includes(key), write);
    part("map", ".drawing").replaceChildren(drawn.drawing);
    part("map", ".legend").replaceChildren(...legend(drawn.legend));
  }

  function showMismatches() {
    const lists = Object.entries(data.map.mismatches).map(([title, names]) => element("p", {}, element("b", {}, `${title} (${names.length}): `), names.join("; ")));
    part("map", ".notes").append(...lists, small(`Matched by: ${data.map.properties.join(", ")}`));
    part("map").hidden = false;
  }

  const redraw = (...steps) => () => [...steps, markFound].forEach((step) => step());
  const showAll = redraw(readView, () => showPage(0), showKey, showFunnel, showMap);

  part("group").append(...data.views.map((each) => new Option(each.name ?? "All locations")));
  part("group").parentNode.hidden = data.views.length === 1;
  part("group").onchange = showAll;
  part("search").oninput = redraw(() => showPage(0));
  part("map", "select").onchange = redraw(showMap);
  for (const button of root.querySelectorAll(".pager button")) button.onclick = () => showPage(page + Number(button.value));
  root.onclick = (event) => {
    const place = event.target.closest("[data-place]")?.dataset.place;
    if (place) open(Number(place));
  };
  let width = innerWidth;
  addEventListener("resize", () => {
    if (width !== innerWidth) redraw(showFunnel)();
    width = innerWidth;
  });
  if (data.map) showMismatches();

  return (chosenMethod) => {
    method = chosenMethod;
    root.ariaBusy = "false";
    showAll();
  };
}
