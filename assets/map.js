// Draws the features of medwaste_dashboard/components/maps/features.py. Users' text enters the page only as textContent.
window.medwaste = (() => {
  const DASHES = { dashed: "7 5", dotted: "1 5" };
  const ARROW_EVERY_PX = 90;
  const LEGEND_PX = 44;
  const MOST_TOWN_NAMES = 10;
  const MANY_PINS = 50;
  const MOST_BOLD = 24; // more bold routes would merge into a blot
  const PALE = 0.3; // a paler route has no arrowheads

  function element(tag, className, text, colour) {
    const made = document.createElement(tag);
    made.className = className;
    made.textContent = text || "";
    if (colour) made.style.setProperty("--colour", colour);
    return made;
  }

  // Arrowheads are spaced in pixels, so they neither crowd nor vanish as the zoom changes.
  const ArrowLine = L.Polyline.extend({
    _updatePath() {
      L.Polyline.prototype._updatePath.call(this);
      if (!this._renderer._drawing || this.options.opacity < PALE) return;
      const pen = this._renderer._ctx, size = 2.5 + this.options.weight;
      pen.globalAlpha = this.options.opacity;
      pen.fillStyle = this.options.color;
      pen.beginPath();
      for (const part of this._parts) {
        const lengths = part.slice(1).map((point, at) => point.distanceTo(part[at]));
        const total = lengths.reduce((sum, length) => sum + length, 0);
        if (total < 24) continue;
        const gap = total / Math.ceil(total / ARROW_EVERY_PX);
        let ahead = gap / 2;
        lengths.forEach((length, at) => {
          for (; ahead < length; ahead += gap) {
            const way = part[at + 1].subtract(part[at]).divideBy(length);
            const { x, y } = part[at].add(way.multiplyBy(ahead));
            const dx = way.x * size, dy = way.y * size;
            pen.moveTo(x + dx, y + dy);
            pen.lineTo(x - dx - 0.8 * dy, y - dy + 0.8 * dx);
            pen.lineTo(x - dx + 0.8 * dy, y - dy - 0.8 * dx);
          }
          ahead -= length;
        });
      }
      pen.fill();
    },
  });

  // Leaflet takes a plane's unit for a metre, and ours is a km.
  const PlanarScale = L.Control.Scale.extend({
    _updateMetric(km) {
      L.Control.Scale.prototype._updateMetric.call(this, 1000 * km);
    },
  });

  const SHAPES = {
    line: (f, at) => new (f.arrows ? ArrowLine : L.Polyline)(f.points.map(at), {
      color: f.colour, weight: f.weight, opacity: f.opacity, dashArray: DASHES[f.style],
    }),
    dot: (f, at) => L.circleMarker(at(f.position), {
      radius: f.size, fillOpacity: f.opacity, opacity: f.opacity,
      ...(f.hollow ? { fillColor: "#fff", color: f.colour, weight: 1.8 } : { fillColor: f.colour, color: "#fff", weight: 0.8 }),
    }),
    ring: (f, at) => L.circleMarker(at(f.position), { radius: f.size, color: f.colour, weight: f.weight, fill: false }),
    area: (f, at) => L.polygon(f.rings.map((ring) => ring.map(at)), {
      color: f.colour, weight: 2.5, dashArray: DASHES.dashed, fillOpacity: f.opacity,
    }),
    disc: (f, at, planar) => L.circle(at(f.position), {
      radius: f.radius_km * (planar ? 1 : 1000), stroke: false, fillColor: f.colour, fillOpacity: f.opacity,
    }),
    pin: (f, at) => {
      const size = f.style === "faint" ? 9 : 21;
      return L.marker(at(f.position), {
        keyboard: false,
        bubblingMouseEvents: true,
        zIndexOffset: f.style === "faint" ? -1000 : 0,
        icon: L.divIcon({
          html: element("div", `pin ${f.style}`, f.letter, f.colour),
          className: "", iconSize: [size, size], iconAnchor: [size / 2 - f.shift, size / 2],
        }),
      });
    },
  };

  function tooltip(lines) {
    const box = element("div", "");
    box.append(...lines.map((line) => element("div", "", line)));
    return box;
  }

  // Fading all other routes is how one route, or those of one place, are followed through a busy day.
  function spotlight(group, chosen) {
    const routes = group.getLayers().filter((layer) => layer.feature.properties.serves);
    const lit = new Set(routes.filter((layer) => chosen?.(layer.feature.properties)));
    const bold = lit.size <= MOST_BOLD;
    for (const layer of routes) {
      const { opacity, weight, detour } = layer.feature.properties;
      layer.setStyle(lit.has(layer) ? { opacity: detour ? 0.45 : bold ? 1 : 0.6, weight: weight + (bold ? 1.2 : 0) } : { opacity: lit.size ? opacity / 5 : opacity, weight });
    }
  }

  // The same meridian, on the side of the date line that is on show.
  const nearest = (lon, middle) => lon + 360 * Math.round((middle - lon) / 360);

  function draw(map, group, { features, legend, credit }) {
    const { planar, middle } = map.medwaste;
    const at = ([x, y]) => [y, planar ? x : nearest(x, middle)];
    group.clearLayers();
    Object.assign(map.medwaste, { group, at, held: undefined });
    for (const feature of features) {
      const layer = SHAPES[feature.shape](feature, at, planar);
      const { route, serves, opacity, weight, detour, kind, id } = feature;
      layer.feature = { type: "Feature", properties: { route, serves, opacity, weight, detour, kind, id } };
      layer.options.interactive = feature.tip.length > 0;
      if (feature.tip.length) layer.bindTooltip(() => tooltip(feature.tip), { sticky: true, opacity: 1 });
      if (serves || kind) {
        const chosen = (other) => (serves ? other.route === route : other.serves.includes(`${kind}:${id}`));
        layer.on({
          mouseover: () => spotlight(group, chosen),
          mouseout: () => spotlight(group, map.medwaste.held),
          click: (event) => Object.assign(map.medwaste, { held: chosen, heldBy: event.originalEvent, hit: feature }),
        });
      }
      group.addLayer(layer);
    }
    map.medwaste.legend.replaceChildren(...legend.map(([label, colour, shape, letter]) => {
      const entry = element("span", "");
      entry.append(element("span", shape, letter, colour), label);
      return entry;
    }));
    map.medwaste.clearLegend();
    if (credit) creditOpenStreetMap(map);
    map.getContainer().classList.toggle("crowded", features.filter((f) => f.style === "faint").length > MANY_PINS);
    map.medwaste.pins = features.filter((f) => f.letter).map((f) => at(f.position));
    map.medwaste.nameTowns?.();
    map.medwaste.drawn = features;
  }

  // What is selected in any view of the page: some routes, and perhaps a place, which is ringed and brought into view.
  function select(map, { routes, position }) {
    const state = map.medwaste, where = position && L.latLng(state.at(position));
    state.held = routes.length ? ({ route }) => routes.includes(route) : undefined;
    spotlight(state.group, state.held);
    if (where && state.halo?.getLatLng().equals(where)) return;
    state.halo?.remove();
    const icon = L.divIcon({ className: "halo", iconSize: [32, 32] });
    state.halo = where && L.marker(where, { icon, interactive: false, keyboard: false, zIndexOffset: -2000 }).addTo(map);
    if (where && !map.getBounds().contains(where)) map.panTo(where, { animate: false });
  }

  function followTheme(map) {
    const container = map.getContainer();
    let app;
    try {
      app = window.parent.document.querySelector(".stApp");
    } catch {
      return; // a saved page inside a page of another origin
    }
    if (!app) return;
    const follow = () => container.classList.toggle("dark", getComputedStyle(app).colorScheme === "dark");
    const observer = new MutationObserver(follow);
    observer.observe(app, { attributes: true });
    map.on("unload", () => observer.disconnect());
    follow();
  }

  function creditOpenStreetMap(map) {
    const link = '<a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a>';
    map.medwaste.credited ||= map.attributionControl.addAttribution(`© ${link} contributors`);
  }

  function addStreets(map, url) {
    // OpenStreetMap refuses a request without a referrer, which a proxy's policy might withhold.
    const tiles = L.tileLayer(url, { maxZoom: 19, errorTileUrl: L.Util.emptyImageUrl, referrerPolicy: "origin" }).addTo(map);
    tiles.on("tileload", ({ tile }) => {
      if (tile.src === L.Util.emptyImageUrl) return;
      creditOpenStreetMap(map);
      map.getContainer().classList.add("streets");
    });
  }

  // The largest towns in view are named, as many as have room, clear of the open centers.
  function addTowns(map, towns, renderer) {
    const placed = towns.map(([name, lat, lon, km]) => [name, L.latLng(lat, nearest(lon, map.medwaste.middle)), km]);
    const discs = placed.map(([, position, km]) => (
      L.circle(position, { radius: 1000 * km, renderer, className: "town", interactive: false }).addTo(map)
    ));
    const pane = map.createPane("towns"), names = L.layerGroup().addTo(map);
    map.medwaste.nameTowns = () => {
      names.clearLayers();
      const pins = map.medwaste.pins.map((pin) => map.latLngToContainerPoint(pin));
      const view = L.bounds([40, 34], map.getSize().subtract([40, LEGEND_PX])), taken = [];
      const frame = map.getContainer().getBoundingClientRect();
      const controls = [...map.getContainer().querySelectorAll(".leaflet-control, .strays")].map((control) => {
        const { left, top, right, bottom } = control.getBoundingClientRect();
        return L.bounds([left - frame.left, top - frame.top], [right - frame.left, bottom - frame.top]);
      });
      placed.forEach(([name, position], index) => {
        const point = map.latLngToContainerPoint(position);
        const crowded = (other) => ( // a city is many discs of one name
          other.name === name || (Math.abs(other.x - point.x) < 95 && Math.abs(other.y - point.y) < 42)
        );
        if (taken.length >= MOST_TOWN_NAMES || !view.contains(point) || taken.some(crowded)) return;
        const half = 10 + 3 * name.length;
        if (point.x < half || point.x > map.getSize().x - half) return;
        const hidden = (rise) => (
          pins.some(({ x, y }) => Math.abs(x - point.x) < half && Math.abs(y - point.y + rise) < 16)
          || controls.some((box) => box.intersects(L.bounds(point.add([-half, -rise - 8]), point.add([half, 8 - rise]))))
        );
        const gap = 12 + Math.min(discs[index]._radius, 14), rise = [gap, -gap, gap + 12].find((each) => !hidden(each));
        if (rise === undefined) return;
        taken.push({ ...point, name });
        const icon = L.divIcon({
          html: element("div", "town-name", name), className: "", iconSize: [200, 16], iconAnchor: [100, 8 + rise],
        });
        L.marker(position, { icon, pane, interactive: false, keyboard: false }).addTo(names);
      });
    };
    map.on("moveend", map.medwaste.nameTowns);
  }

  function setUp(map, { planar, bounds, focus, land, towns, tiles }) {
    const container = map.getContainer();
    const legend = container.appendChild(element("div", "legend"));
    map.medwaste = { planar, legend, pins: [], middle: (bounds[0][1] + bounds[1][1]) / 2 };
    map.options.renderer = L.canvas({ tolerance: 3 });
    container.classList.toggle("planar", planar);
    followTheme(map);
    map.attributionControl.setPrefix(false).setPosition("topright");

    map.on("click", (event) => {
      if (event.originalEvent === map.medwaste.heldBy) return;
      map.medwaste.held = undefined;
      spotlight(map.medwaste.group);
    });

    // The focus was measured by itself, and may lie a turn of the globe away.
    const near = focus?.bounds.map(([y, x]) => [y, planar ? x : nearest(x, map.medwaste.middle)]);
    let whole = !focus;
    const fit = () => map.invalidateSize().fitBounds(whole ? bounds : near, {
      paddingTopLeft: [18, 18], paddingBottomRight: [18, 14 + Math.max(LEGEND_PX, legend.offsetHeight)], animate: false,
    });
    if (focus) {
      const far = `Show ${focus.strays} far-off ${focus.strays === 1 ? "place" : "places"}`;
      const button = container.appendChild(element("button", "strays", far));
      L.DomEvent.disableClickPropagation(button).on(button, "click", () => {
        whole = !whole;
        button.textContent = whole ? "Back to the main area" : far;
        fit();
      });
    }
    let moved = false;
    map.on("dragstart dblclick", () => { moved = true; });
    for (const [target, event] of [[container, "wheel"], [container, "touchmove"], [map.zoomControl.getContainer(), "click"]]) {
      target.addEventListener(event, () => { moved = true; }, { capture: true, passive: true });
    }
    const resizing = new ResizeObserver(() => {
      if (!container.isConnected) return map.remove(); // its page has been left
      return moved ? map.invalidateSize() : fit();
    });
    resizing.observe(container);
    let covered = LEGEND_PX;
    map.medwaste.clearLegend = () => { // a legend that has grown must not hide places
      if (!moved && legend.offsetHeight > covered + 4) fit();
      covered = Math.max(covered, legend.offsetHeight);
    };
    map.on("unload", () => resizing.disconnect());
    fit();

    new (planar ? PlanarScale : L.Control.Scale)({ imperial: false, position: "topright" }).addTo(map);
    if (planar) return;
    map.createPane("land").style.zIndex = 150; // under the street tiles, which hide it where they load
    const renderer = L.svg({ pane: "land", padding: 1 });
    for (const rings of land) L.polygon(rings, { renderer, className: "land", interactive: false }).addTo(map);
    addTowns(map, towns, renderer);
    map.attributionControl.addAttribution("Natural Earth");
    if (towns.some(([, , , , fromGeoNames]) => fromGeoNames)) map.attributionControl.addAttribution("GeoNames");
    if (tiles) addStreets(map, tiles);
  }

  return { setUp, draw, select };
})();
