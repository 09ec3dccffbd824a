// Tables. A column is `{label, key}` or `{label, of}`; one with a `format` holds figures, and one
// with a `cell` draws itself. Columns in which no row has a value are left out.

const PAGE_ROWS = 15;

const valueOf = (column, row) => (column.of ? column.of(row) : row[column.key]) ?? null;

function usedColumns(columns, rows) {
  return rows.length ? columns.filter((column) => rows.some((row) => valueOf(column, row) !== null)) : columns;
}

function tableRow(columns, row, pick) {
  const cells = columns.map((column) => {
    const value = valueOf(column, row);
    const content = column.cell?.(value, row) ?? column.format?.(value) ?? value ?? ABSENT;
    const title = typeof value === "string" && value.length > 24 ? value : null;
    return html("td", { class: column.format && "figure", title }, content);
  });
  const action = pick?.(row);
  if (!action) return html("tr", {}, cells);
  const keydown = (event) => event.key === "Enter" && action();
  return html("tr", { class: "pick", tabindex: 0, click: action, keydown }, cells);
}

function tableOf(headings, body) {
  return html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, headings)), body));
}

/** A few rows. `pick` gives what a click on a row does, if anything. */
function plainTable(allColumns, rows, pick) {
  const columns = usedColumns(allColumns, rows);
  const headings = columns.map((column) => html("th", { class: column.format && "figure" }, column.label));
  return tableOf(headings, html("tbody", {}, rows.map((row) => tableRow(columns, row, pick))));
}

const collator = new Intl.Collator("en", { numeric: true });

/** Rows without a value come last in either direction. */
function sortedBy(rows, column, direction) {
  const compare = column.format ? (a, b) => a - b : collator.compare;
  // A word in place of a figure, such as "overloaded", is worse than any number.
  const worst = column.more_is_better ? -Number.MAX_VALUE : Number.MAX_VALUE;
  const key = (value) => (column.format && typeof value === "string" ? worst : value);
  const keyed = rows.map((row) => [key(valueOf(column, row)), row]);
  keyed.sort(([a], [b]) => (a === null || b === null ? (a === null) - (b === null) : direction * compare(a, b)));
  return keyed.map(([, row]) => row);
}

/** The rows whose text holds every word of the query. */
function matching(rows, columns, query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const textual = columns.filter((column) => !column.format);
  return rows.filter((row) => {
    const text = words.length ? textual.map((column) => valueOf(column, row)).join("\n").toLowerCase() : "";
    return words.every((word) => text.includes(word));
  });
}

/** A card with a table that sorts, filters and turns its pages. */
function tableCard({ id, title, remark, columns: allColumns, rows, pick }) {
  const columns = usedColumns(allColumns, rows);
  const state = { sorted: rows, first: 0 };
  const [body, position] = [html("tbody"), html("span")];
  const turn = (first) => {
    const shown = matching(state.sorted, columns, filter.value);
    const page = shown.slice(first, first + PAGE_ROWS);
    body.replaceChildren(...page.map((row) => tableRow(columns, row, pick)));
    position.textContent = page.length ? `${count(first + 1)}–${count(first + page.length)} of ${count(shown.length)}.` : "No rows.";
    [state.first, previous.disabled, next.disabled] = [first, first === 0, first + PAGE_ROWS >= shown.length];
  };
  const filter = html("input", { type: "search", placeholder: "Filter", "aria-label": `Filter: ${title}`, input: () => turn(0) });
  const previous = html("button", { click: () => turn(state.first - PAGE_ROWS) }, "Previous");
  const next = html("button", { click: () => turn(state.first + PAGE_ROWS) }, "Next");
  const headings = columns.map((column, at) => {
    const click = () => {
      const was = headings[at].getAttribute("aria-sort");
      const rising = was ? was === "descending" : !column.format;
      for (const heading of headings) heading.removeAttribute("aria-sort");
      headings[at].setAttribute("aria-sort", rising ? "ascending" : "descending");
      state.sorted = sortedBy(rows, column, rising ? 1 : -1);
      turn(0);
    };
    return html("th", { class: column.format && "figure" }, html("button", { click }, column.label));
  });
  turn(0);
  const pages = rows.length > PAGE_ROWS && html("div", { class: "buttons" }, previous, next);
  const pager = html("div", { class: "pager" }, html("p", { class: "note" }, position, " ", remark), pages);
  return card(id, title, filter, tableOf(headings, body), pager);
}

