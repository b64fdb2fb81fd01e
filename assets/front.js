// The chart of cost against risk, for components/charts/live_front.py. Users' text enters the page only as textContent.
const MARGIN = { left: 56, right: 14, top: 14, bottom: 40 };
const REACH_PX = 26; // a click picks the nearest plan within this distance
const LEAST_DRAG_PX = 12;
const UNITS = [[1e12, "trillion"], [1e9, "billion"], [1e6, "million"], [0, ""]];
const SHAPES = [
  "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0", "M-4-4h8v8h-8z", "M0-5.5 5.5 0 0 5.5-5.5 0z",
  "M0-5 5.2 4h-10.4z", "M0 5 5.2-4h-10.4z",
];
const OTHER_SHAPE = "M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0";

function add(parent, tag, attributes = {}, text = "") {
  const inChart = tag === "svg" || parent instanceof SVGElement;
  const made = inChart ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return parent.appendChild(made);
}

// Round values between two ends, at most `most` steps apart.
function ticks([low, high], most) {
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= most);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, index) => (first + index) * step);
}

function padded(values) {
  const low = Math.min(...values), high = Math.max(...values);
  const room = 0.07 * (high - low) || 0.05 * Math.abs(high) || 1;
  return [low - room, high + room];
}

const figure = (value) => (value + 0).toLocaleString("en", { maximumSignificantDigits: 8 });

class Chart {
  constructor(parent) {
    this.box = add(parent, "div", { class: "front" });
    this.svg = add(this.box, "svg", { role: "img" });
    this.corner = add(this.box, "div", { class: "corner" });
    this.tip = add(this.box, "div", { class: "tip", hidden: "" });
    this.box.chart = this;
    this.svg.onpointerdown = (event) => { this.pressed = this.spot(event); };
    this.svg.onpointermove = (event) => this.move(this.spot(event), event.buttons);
    this.svg.onpointerup = (event) => this.release(this.spot(event));
    this.svg.onpointerleave = () => { this.tip.hidden = true; };
    this.svg.ondblclick = () => this.show({ zoom: null });

    // The chart and the map fill the window, less what stands above them.
    const above = this.box.closest(".st-key-screen")?.querySelector(".st-key-above");
    const resizing = new ResizeObserver(() => {
      if (!this.box.isConnected) return resizing.disconnect();
      above?.closest(".st-key-screen").style.setProperty("--above", `${above.offsetHeight}px`);
      return this.show({});
    });
    for (const element of [this.box, above].filter(Boolean)) resizing.observe(element);
  }

  spot({ clientX, clientY }) {
    const { left, top } = this.svg.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  nearest({ x, y }) {
    const away = (point) => Math.hypot(point.x - x, point.y - y);
    return this.points.filter((point) => away(point) < REACH_PX).sort((one, other) => away(one) - away(other))[0];
  }

  dragged(to) {
    const from = this.pressed;
    return from && Math.min(Math.abs(to.x - from.x), Math.abs(to.y - from.y)) > LEAST_DRAG_PX;
  }

  move(to, buttons) {
    if (!buttons) this.pressed = null;
    this.svg.querySelector(".brush")?.remove();
    if (this.dragged(to)) add(this.svg, "path", { class: "brush", d: `M${this.pressed.x} ${this.pressed.y}H${to.x}V${to.y}H${this.pressed.x}z` });
    const point = !this.pressed && this.nearest(to);
    this.svg.style.cursor = point ? "pointer" : "";
    this.tip.hidden = !point;
    if (!point) return;
    this.tip.replaceChildren();
    for (const line of point.tip) add(this.tip, "div", {}, line);
    const left = Math.min(point.x + 18, this.box.clientWidth - this.tip.offsetWidth);
    const over = point.y - 16 - this.tip.offsetHeight;
    Object.assign(this.tip.style, { left: `${left}px`, top: `${over > 0 ? over : point.y + 16}px` });
  }

  release(to) {
    const from = this.pressed, point = this.nearest(to), zooms = this.dragged(to);
    this.pressed = null;
    if (zooms) {
      const span = (axis) => [from[axis], to[axis]].map(this.valueAt[axis]).sort((one, other) => one - other);
      this.show({ zoom: { x: span("x"), y: span("y") } });
    } else if (from && point?.number) {
      this.show({ picked: point.number }); // the ring need not wait for the server
      this.report(point.number);
    }
  }

  // The ranges on show, with cost a year and risk as a share of `base`.
  ranges(found, base) {
    const { plans, useful, before, today } = this.data;
    const withTail = this.whole || this.picked > useful;
    const framed = [
      ...plans.slice(0, withTail ? undefined : useful),
      ...(before?.plans.slice(0, withTail ? undefined : before.useful) ?? []),
      ...[before?.picked, today].filter(Boolean),
    ];
    const dearest = framed.length && !withTail ? Math.max(...framed.map(({ cost }) => cost)) : Infinity;
    framed.push(...found.filter(({ cost }) => cost <= dearest));
    if (!framed.length) return null;
    return this.zoom ?? { x: padded(framed.map(({ cost }) => cost)), y: padded(framed.map(({ risk }) => risk / base)) };
  }

  axes(range, place, { width, height }) {
    const [size, unit] = UNITS.find(([least]) => range.x[0] >= least) ?? [0, ""];
    const foot = height - MARGIN.bottom;
    for (const share of ticks(range.y, Math.max(3, height / 48)).filter((each) => each >= 0)) {
      add(this.svg, "path", { class: "grid", d: `M${MARGIN.left} ${place.y(share)}H${width}` });
      add(this.svg, "text", { x: MARGIN.left - 6, y: place.y(share) + 4, "text-anchor": "end" }, `${figure(100 * share)}%`);
    }
    for (const cost of ticks(range.x, Math.max(3, width / 75))) {
      add(this.svg, "path", { class: "grid", d: `M${place.x(cost)} ${foot}v5` });
      add(this.svg, "text", { x: place.x(cost), y: foot + 17, "text-anchor": "middle" }, figure(cost / (size || 1)));
    }
    const money = `${unit} ${this.data.currency}`.trim();
    add(this.svg, "text", { class: "title", x: (MARGIN.left + width) / 2, y: height - 4 }, `Cost a year${money && ` (${money})`}`);
    add(this.svg, "text", { class: "title", transform: `translate(11 ${foot / 2}) rotate(-90)` }, this.data.riskTitle);
  }

  show(changes) {
    Object.assign(this, changes);
    const { plans, before, today, yearly, solving } = this.data;
    const size = { width: this.box.clientWidth, height: this.box.clientHeight };
    const found = (solving ? this.found ?? [] : []).map(([cost, risk]) => ({ cost: cost * yearly, risk: risk * yearly }));
    const base = this.data.base || Math.max(0, ...found.map(({ risk }) => risk)) || 1;
    const range = this.ranges(found, base);
    this.points = [];
    this.svg.replaceChildren();
    this.svg.setAttribute("aria-label", `Cost against risk for ${plans.length} plans`);
    this.key(found);
    if (!range || size.width < 100) return;

    const ends = { x: [MARGIN.left, size.width - MARGIN.right], y: [size.height - MARGIN.bottom, MARGIN.top] };
    const scale = ([from, to], [start, end]) => (value) => start + ((value - from) / (to - from)) * (end - start);
    const place = { x: scale(range.x, ends.x), y: scale(range.y, ends.y) };
    this.valueAt = { x: scale(ends.x, range.x), y: scale(ends.y, range.y) };
    this.range = range;
    this.axes(range, place, size);
    const inView = (series) => series
      .map((point) => ({ ...point, x: place.x(point.cost), y: place.y(point.risk / base) }))
      .filter(({ x, y }) => x >= ends.x[0] && x <= ends.x[1] && y <= ends.y[0] && y >= ends.y[1]);
    const dot = (kind, { x, y }, r) => add(this.svg, "circle", { class: kind, cx: x, cy: y, r });
    const curve = (kind, points) => add(this.svg, "polyline", { class: kind, points: points.map(({ x, y }) => `${x},${y}`).join(" ") });

    const old = inView(before?.plans ?? []);
    curve("curve old", old);
    for (const point of old) dot("before", point, 3.5);
    for (const point of inView(found)) dot("found", point, 3);
    this.points = inView(plans);
    curve("curve", this.points);
    // An option's letter is its point, so it cannot be taken for a neighbour's label.
    for (const point of [...this.points].sort((one, other) => !!one.letter - !!other.letter)) {
      const mark = add(this.svg, "g", { class: "point", "data-plan": point.number ?? "", transform: `translate(${point.x} ${point.y})`, fill: point.colour });
      add(mark, ...(point.letter ? ["circle", { r: 9 }] : ["path", { d: SHAPES[point.group] ?? OTHER_SHAPE }]));
      if (point.letter) add(mark, "text", { y: 4 }, point.letter);
    }
    const ringed = this.points.find((point) => (point.number ?? 0) === this.picked);
    const taken = [];
    if (ringed) {
      dot("ring", ringed, 13).dataset.plan = this.picked;
      this.label("picked", ringed, ringed.label ?? `Plan ${this.picked}`, 13, size, taken);
    }
    for (const [kind, radius, point] of [["was", 8, before?.picked], ["today", 5, today]]) {
      for (const shown of inView(point ? [point] : [])) {
        dot(kind, shown, radius);
        this.label(kind, shown, shown.label, radius, size, taken);
        if (shown.tip) this.points.push(shown);
      }
    }
  }

  // A label hangs on its own leader line, in the first direction that is free. A front leaves the upper right empty.
  label(kind, { x, y }, words, radius, { width, height }, taken) {
    const text = add(this.svg, "text", { class: `label ${kind}` }, words), length = text.getComputedTextLength();
    const spots = [[1, -1, 14], [1, 0.3, 20], [-1, 1, 14], [-1, -1, 14], [1, -1, 36], [-1, -1, 36]].map(([dx, dy, gap]) => {
      const unit = Math.hypot(dx, dy), along = (reach) => [x + (dx / unit) * reach, y + (dy / unit) * reach];
      const [endX, endY] = along(radius + gap);
      return { line: `M${along(radius)}L${endX},${endY}`, left: dx > 0 ? endX + 3 : endX - 3 - length, top: endY - 8, length };
    });
    const clear = ({ left, top }, other) => left > other.left + other.length || other.left > left + length || Math.abs(top - other.top) > 15;
    const obstacles = [...taken, ...this.points.map((point) => ({ left: point.x - 6, top: point.y - 8, length: 12 }))];
    const inside = spots.filter(({ left, top }) => left > MARGIN.left && left + length < width && top > 0 && top + 16 < height - MARGIN.bottom);
    const spot = inside.find((each) => obstacles.every((other) => clear(each, other)))
      ?? inside.find((each) => taken.every((other) => clear(each, other))) ?? spots[0];
    taken.push(spot);
    text.setAttribute("x", spot.left);
    text.setAttribute("y", spot.top + 12);
    add(this.svg, "path", { class: `leader ${kind}`, d: spot.line });
  }

  key(found) {
    const { plans, useful, before, solving } = this.data, tail = plans.length - useful;
    const [action, changes] = this.zoom ? ["Zoom out", { zoom: null }]
      : !tail || this.picked > useful ? []
      : this.whole ? ["Back to the useful range", { whole: false }]
      : [`Show ${tail} dearer ${tail === 1 ? "plan" : "plans"} →`, { whole: true }];
    // The button outlives a redraw, or a click that began before one would be lost.
    this.button ??= add(this.corner, "button", { type: "button" });
    Object.assign(this.button, { hidden: !action, onclick: () => this.show(changes) });
    if (this.button.textContent !== (action ?? "")) this.button.textContent = action ?? "";
    for (const entry of this.corner.querySelectorAll("span")) entry.remove();
    if (before) add(this.corner, "span", { class: "before" }, "Plans before the change");
    if (solving) add(this.corner, "span", { class: "found" }, found.length ? `Found so far: ${found.length}` : "Plans appear as they are found");
  }
}

export default function ({ parentElement, data, setTriggerValue }) {
  // The search's points come through a part of their own, so that polling redraws nothing else.
  if (data.found) return document.querySelector(".front")?.chart.show({ found: data.found });
  const chart = parentElement.querySelector(".front")?.chart ?? new Chart(parentElement);
  if (chart.data?.identity !== data.identity) Object.assign(chart, { zoom: null, whole: false });
  // The panel stays in view as the page scrolls, but its answer comes at the top.
  if (data.solving && chart.data?.solving === false) parentElement.closest("[data-testid=stMain]").scrollTo(0, 0);
  if (!data.solving) chart.found = [];
  return chart.show({ data, picked: data.picked, report: (number) => setTriggerValue("click", number) });
}
