// Draws each figure.chart as a message sequence chart that the reader steps through.
// The user's text reaches the page through text nodes only.

/**
 * @typedef {{name: string, value: string}} Field
 *
 * @typedef {object} ChartEvent
 * @property {number} node an index into the nodes, or -1
 * @property {"handler" | "output" | "crash" | "recovery" | "forgery"} kind
 * @property {string} text
 * @property {Field[]} before
 * @property {Field[]} after
 * @property {string[]} emits
 * @property {number} cause the index of the event that issued or sent this one, or -1
 * @property {number | null} number as in the terminal, which leaves out the idle periodic runs
 * @property {number} [round]
 * @property {number[]} [lostTo]
 * @property {Field[]} [lost] what a recovery resets
 * @property {number} [forgedBy] the Byzantine node whose message this is, or -1
 *
 * @typedef {object} Chart The optional parts are those of an execution, which a solver's model lacks.
 * @property {string[]} nodes
 * @property {string[]} faulty
 * @property {string[]} [byzantine]
 * @property {ChartEvent[]} events
 * @property {Field[][]} [initial]
 * @property {number} [gst]
 * @property {number | null} [loopStart]
 * @property {number | null} [violation] the index of the event to blame, or START
 * @property {boolean} [unanswered] what that event calls for never comes
 * @property {{first: number, last: number, text: string}[]} [stretches] of events that the terminal folds into a line
 * @property {string} [ending] a remark after the last event
 *
 * @typedef {object} Row
 * @property {string} text
 * @property {number} [step] the index of its event, or START; a row without one is a remark
 * @property {boolean} repeats
 */

const START = -1;
const ROW_HEIGHT = 28;

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

/**
 * The number of an event, or of the last one before it that has one.
 * @param {Chart} chart
 * @param {number} step
 */
function numberAt({ events }, step) {
  return events.slice(0, step + 1).filter(({ number }) => number !== null).length;
}

/**
 * @param {Chart} chart
 * @param {boolean} inFull
 * @returns {Row[]}
 */
function layOut(chart, inFull) {
  /** @type {Row[]} */
  const rows = chart.initial ? [{ text: "initial state", step: START, repeats: false }] : [];
  const crashed = chart.faulty.length ? `, with ${chart.faulty.join(" and ")} crashed` : "";
  let repeats = false;
  let lossless = !chart.gst;
  chart.events.forEach((event, step) => {
    if (!lossless && (event.round || 0) >= (chart.gst || 0)) {
      lossless = true;
      rows.push({ text: "GST: links lose nothing from here on", repeats });
    }
    if (step === chart.loopStart) {
      repeats = true;
      rows.push({ text: `↻ the rest repeats for ever${crashed}`, repeats });
    }
    const stretch = (chart.stretches || []).find(({ first, last }) => first <= step && step <= last);
    if (inFull || (event.number !== null && !stretch)) {
      rows.push({ text: event.text, step, repeats });
    } else if (stretch && step === stretch.first) {
      rows.push({ text: `${event.number} to ${numberAt(chart, stretch.last)}: ${stretch.text}`, repeats });
    }
  });
  if (chart.ending) rows.push({ text: chart.ending, repeats });
  if (chart.loopStart === chart.events.length) {
    rows.push({ text: `↻ nothing more happens, for ever${crashed}`, repeats: true });
  }
  return rows;
}

/**
 * The lanes with their events and messages. Widths are in percent, so that the style sheet can narrow them.
 * @param {Chart} chart
 * @param {Row[]} rows
 * @param {string} id
 */
function drawLanes(chart, rows, id) {
  const x = (/** @type {number} */ lane) => `${((lane + 0.5) * 100) / chart.nodes.length}%`;
  const heights = new Map(rows.map((row, index) => [row.step, (index + 0.5) * ROW_HEIGHT]));
  const height = rows.length * ROW_HEIGHT;
  const head = { id, viewBox: "0 0 14 8", refX: 13, refY: 4, markerWidth: 10, markerHeight: 6, orient: "auto" };
  const lines = [svg("marker", head, svg("path", { d: "M0 0L9 4L0 8z" }))];
  /** @type {SVGElement[]} */
  const marks = [];
  // A lane has a gap while its node is down.
  const spans = chart.nodes.map(() => [{ y1: 0, y2: height }]);
  chart.events.forEach(({ node, kind, cause, lostTo, forgedBy = -1 }, step) => {
    const y = heights.get(step);
    if (y === undefined || node < 0) return;
    if (kind === "crash") spans[node][0].y2 = y;
    if (kind === "recovery") spans[node].unshift({ y1: y, y2: height });
    const violates = step === chart.violation ? " violation" : "";
    marks.push(
      kind === "crash"
        ? svg("text", { class: "crash", x: x(node), y }, "✕")
        : svg("circle", { class: kind + violates, cx: x(node), cy: y, r: 5 })
    );
    const sent = cause < 0 ? undefined : heights.get(cause);
    const sender = sent === undefined ? -1 : chart.events[cause].node;
    const arrow = { class: "message", "data-step": step, "marker-end": `url(#${id})` };
    if (forgedBy >= 0) {
      const forged = { ...arrow, class: "message forged" };
      lines.push(svg("line", { ...forged, x1: x(forgedBy), y1: y - ROW_HEIGHT * 0.4, x2: x(node), y2: y }));
    }
    if (sent !== undefined && sender >= 0 && sender !== node) {
      lines.push(svg("line", { ...arrow, x1: x(sender), y1: sent, x2: x(node), y2: y }));
    } else if (sent !== undefined && sender === node && kind === "handler") {
      // A message to oneself. A path knows no percentages, so a frame of its own moves it to the lane.
      const loop = svg("path", { ...arrow, d: `M0 ${sent}C-22 ${sent + 8} -22 ${y - 8} 0 ${y}` });
      lines.push(svg("svg", { x: x(node), overflow: "visible" }, loop));
    }
    for (const to of lostTo || []) {
      const stop = { x: x(to + (to < node ? 0.3 : to > node ? -0.3 : 0.4)), y: y + ROW_HEIGHT * 0.4 };
      lines.push(svg("line", { class: "lost", x1: x(node), y1: y, x2: stop.x, y2: stop.y }));
      marks.push(svg("text", { class: "lost", ...stop }, "×"));
    }
  });
  const lanes = spans.flatMap((parts, lane) => {
    const name = (chart.byzantine || []).includes(chart.nodes[lane]) ? "lane byzantine" : "lane";
    return parts.map((part) => svg("line", { class: name, x1: x(lane), x2: x(lane), ...part }));
  });
  return svg("svg", { height, "aria-hidden": "true" }, ...lanes, ...lines, ...marks);
}

/**
 * @param {Chart} chart
 * @param {Row[]} rows
 * @param {string} id
 */
function drawRows(chart, rows, id) {
  let lastRound = -1;
  return rows.map(({ text, step, repeats }) => {
    const row = html("div", repeats ? "row repeats" : "row", html("span", "label", text));
    if (step === undefined) {
      row.classList.add("remark");
      row.title = text;
      return row;
    }
    row.id = `${id}-${step}`;
    row.title = text;
    row.dataset.step = String(step);
    row.setAttribute("role", "option");
    row.setAttribute("aria-label", describe(chart, step));
    if (step === chart.violation) row.classList.add("violation");
    if (step === START) return row;
    const { number, round, before, after, lost = [], forgedBy = -1 } = chart.events[step];
    row.prepend(html("span", "number", number === null ? "" : String(number)));
    const effects = changes(before, after).map(({ name, value }) => `${name} = ${value}`);
    if (lost.length) effects.unshift(`loses ${lost.map(({ name }) => name).join(" and ")}`);
    if (forgedBy >= 0) effects.unshift(`forged by ${chart.nodes[forgedBy]}`);
    row.append(html("span", "effect", effects.join(", ")));
    if (round !== undefined && round !== lastRound) {
      lastRound = round;
      row.classList.add("new-round");
      row.append(html("span", "round", `round ${round}`));
    }
    return row;
  });
}

/**
 * @param {Chart} chart
 * @param {number} step
 */
function describe(chart, step) {
  if (step === START) return "initial state";
  const { text, node } = chart.events[step];
  return node < 0 ? text : `${text} at ${chart.nodes[node]}`;
}

/**
 * @param {Field[]} before
 * @param {Field[]} after
 */
function changes(before, after) {
  const earlier = new Map(before.map(({ name, value }) => [name, value]));
  return after.flatMap(({ name, value }) => {
    const old = earlier.get(name);
    return old === undefined || old === value ? [] : [{ name, old, value }];
  });
}

/** @param {ChartEvent} event */
function changeTable({ before, after }) {
  const rows = changes(before, after).map(({ name, old, value }) =>
    html("tr", "changed", html("th", "", name), html("td", "", html("del", "", old), " → ", html("ins", "", value)))
  );
  return rows.length ? [html("table", "changes", ...rows)] : [];
}

/**
 * @param {string} title
 * @param {Field[]} fields
 */
function stateTable(title, fields) {
  const rows = fields.map(({ name, value }) => html("tr", "", html("th", "", name), html("td", "", value)));
  return html("table", "state", html("caption", "", title), ...rows);
}

/**
 * The state after a step. A solver's model gives it only for the node of the event.
 * @param {Chart} chart
 * @param {number} step
 */
function stateTables(chart, step) {
  const past = chart.events.slice(0, step + 1).reverse();
  const active = step === START ? -1 : past[0].node;
  const tables = chart.nodes.map((name, node) => {
    const last = past.find((event) => event.node === node);
    const title = last && last.kind === "crash" ? `${name} (crashed)` : name;
    if (last && node === active) return stateTable(title, last.after.length ? last.after : last.before);
    return stateTable(title, !chart.initial ? [] : last ? last.after : chart.initial[node]);
  });
  if (active >= 0) tables[active].classList.add("active");
  return tables.filter((table) => table.querySelector("tr"));
}

/**
 * @param {Chart} chart
 * @param {number} step
 */
function eventFacts(chart, step) {
  const facts = [html("p", "event", describe(chart, step))];
  const failure = chart.initial ? "The claim fails here." : "Induction fails here.";
  const verdict = chart.unanswered ? "This is never answered." : failure;
  if (step === chart.violation) facts.push(html("p", "violation", verdict));
  if (step === START) return facts;
  const { cause, emits, lostTo, lost = [], forgedBy = -1 } = chart.events[step];
  const add = (/** @type {string} */ label, /** @type {string} */ text) =>
    facts.push(html("p", "", html("span", "muted", `${label} `), html("code", "", text)));
  facts.push(...changeTable(chart.events[step]));
  if (cause >= 0) add("caused by", describe(chart, cause));
  if (forgedBy >= 0) add("forged by", chart.nodes[forgedBy]);
  for (const { name, value } of lost) add("loses", `${name} = ${value}`);
  for (const output of emits) add("emits", output);
  for (const node of lostTo || []) add("never reaches", chart.nodes[node]);
  return facts;
}

/**
 * @param {Chart} chart
 * @param {number} step
 */
function describePosition(chart, step) {
  const place = `step ${numberAt(chart, step)} of ${numberAt(chart, chart.events.length)}`;
  return step !== START && chart.events[step].number === null ? `idle, after ${place}` : place;
}

/** @param {Element} element */
function isInWindow(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return top > -1 && bottom < innerHeight + 1;
}

/** One chart, and the step that the reader is at. */
class Stepper {
  /**
   * @param {Chart} chart
   * @param {string} id
   */
  constructor(chart, id) {
    this.chart = chart;
    this.id = id;
    /** @type {number[]} */
    this.steps = [];
    this.step = START;
    this.list = html("div", "rows");
    this.list.tabIndex = 0;
    this.list.setAttribute("role", "listbox");
    this.list.setAttribute("aria-label", "Events. The arrow keys step through them.");
    this.list.addEventListener("click", ({ target }) => {
      const row = target instanceof Element ? target.closest(".row") : null;
      if (row instanceof HTMLElement && row.dataset.step) this.go(Number(row.dataset.step));
    });
    const faulty = [...chart.faulty, ...(chart.byzantine || [])];
    const names = chart.nodes.map((name) => html("span", faulty.includes(name) ? "faulty" : "", name));
    this.scroller = html("div", "scroller", html("div", "names", ...names), this.list);
    this.panel = html("div", "panel");
    this.panes = html("div", "panes", this.scroller, this.panel);
    this.position = html("span", "position muted");
    this.backwards = [this.button("First", () => this.move(-Infinity)), this.button("Back", () => this.move(-1))];
    this.forwards = [this.button("Next", () => this.move(1)), this.button("Last", () => this.move(Infinity))];
    /** Whether the reader is stepping through this chart, and has not scrolled away from it. */
    this.followed = false;
  }

  /** @param {HTMLElement} figure */
  mount(figure) {
    figure.style.setProperty("--lanes", String(this.chart.nodes.length));
    figure.style.setProperty("--row", `${ROW_HEIGHT}px`);
    figure.append(this.controls(), this.panes, this.legend());
    figure.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.reveal()).observe(this.scroller);
    addEventListener("resize", () => this.followed && this.follow());
    addEventListener("scroll", () => (this.followed = this.followed && isInWindow(this.currentRow())));
    const { violation } = this.chart;
    if (typeof violation === "number") this.step = violation;
    this.draw(false);
  }

  /**
   * @param {string} label
   * @param {() => void} action
   */
  button(label, action) {
    const element = html("button", "", label);
    element.addEventListener("click", action);
    return element;
  }

  controls() {
    const bar = html("div", "controls", ...this.backwards, ...this.forwards);
    const { violation, unanswered, events, stretches = [] } = this.chart;
    if (typeof violation === "number") {
      bar.append(this.button(unanswered ? "Unanswered" : "Violation", () => this.go(violation)));
    }
    bar.append(this.position);
    if (stretches.length || events.some((event) => event.number === null)) {
      const box = document.createElement("input");
      box.type = "checkbox";
      // Or the browser would tick it again when the reader comes back, and tell nobody.
      box.autocomplete = "off";
      box.addEventListener("change", () => this.draw(box.checked));
      bar.append(html("label", "muted", box, stretches.length ? " idle and repeated steps" : " idle periodic runs"));
    }
    bar.hidden = events.length + (this.chart.initial ? 1 : 0) < 2;
    return bar;
  }

  legend() {
    const { events, faulty, byzantine = [] } = this.chart;
    const parts = ["● a handler runs", "○ an output"];
    if (events.some(({ lostTo }) => lostTo && lostTo.length)) parts.push("┄× lost");
    if (faulty.length) parts.push(`✕ crashes: ${faulty.join(", ")}`);
    if (events.some(({ kind }) => kind === "recovery")) parts.push("◉ a recovery");
    if (byzantine.length) parts.push(`┄ Byzantine, and what is forged: ${byzantine.join(", ")}`);
    if (events.length > 1) parts.push("arrow keys, Home and End step");
    return html("p", "legend muted", ...parts.map((part) => html("span", "", part)));
  }

  /** @param {boolean} inFull */
  draw(inFull) {
    const rows = layOut(this.chart, inFull);
    this.steps = rows.flatMap(({ step }) => (step === undefined ? [] : [step]));
    this.list.replaceChildren(...drawRows(this.chart, rows, this.id), drawLanes(this.chart, rows, this.id));
    const [nearest = this.steps[0]] = this.steps.filter((step) => step <= this.step).slice(-1);
    this.select(nearest);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    /** @type {Record<string, number>} */
    const distances = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1, Home: -Infinity, End: Infinity };
    if (!(event.key in distances) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    this.move(distances[event.key]);
  }

  /** @param {number} distance */
  move(distance) {
    const index = this.steps.indexOf(this.step) + distance;
    this.go(this.steps[Math.max(0, Math.min(this.steps.length - 1, index))]);
  }

  /**
   * A step that the reader asks for.
   * @param {number} step
   */
  go(step) {
    this.select(step);
    this.follow();
  }

  /** @param {number} step */
  select(step) {
    this.step = step;
    for (const part of this.list.querySelectorAll("[data-step]")) {
      const current = part.getAttribute("data-step") === String(step);
      part.classList.toggle("current", current);
      if (part instanceof HTMLElement) part.setAttribute("aria-selected", String(current));
    }
    this.list.setAttribute("aria-activedescendant", this.currentRow().id);
    const index = this.steps.indexOf(step);
    for (const button of this.backwards) button.setAttribute("aria-disabled", String(index === 0));
    for (const button of this.forwards) button.setAttribute("aria-disabled", String(index === this.steps.length - 1));
    this.position.textContent = describePosition(this.chart, step);
    this.panel.replaceChildren(...eventFacts(this.chart, step), ...stateTables(this.chart, step));
    this.panel.scrollTop = 0;
    this.reveal();
  }

  currentRow() {
    return /** @type {HTMLElement} */ (this.list.querySelector(".row.current"));
  }

  /** Scrolls the chart alone: `scrollIntoView` would move the page too. */
  reveal() {
    const { offsetTop } = this.currentRow();
    const lowest = offsetTop + 3 * ROW_HEIGHT - this.scroller.clientHeight;
    this.scroller.scrollTop = Math.min(Math.max(this.scroller.scrollTop, lowest), offsetTop - ROW_HEIGHT);
  }

  /** Scrolls the page too, if the current row or what it changes is out of the window. */
  follow() {
    this.reveal();
    const parts = [this.currentRow(), ...this.panel.querySelectorAll(".event, .changes")];
    if (!parts.every(isInWindow)) this.panes.scrollIntoView({ block: "nearest" });
    this.followed = true;
  }
}

document.querySelectorAll("figure").forEach((figure, index) => {
  /** @type {Chart} */
  const chart = JSON.parse(figure.dataset.chart || "");
  if (chart.initial || chart.events.length) new Stepper(chart, `chart=${index}`).mount(figure);
});
