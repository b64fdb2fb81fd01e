// Puts the Folium map on a page of the dashboard, for components/maps/view.py. A new plan replaces one layer, so the zoom is kept.
const address = (asset) => new URL(asset + new URL(import.meta.url).search, import.meta.url).href;
const scripts = import(address("leaflet/leaflet.js")).then(() => import(address("map.js")));

function addStyles(root) {
  return Promise.all(["leaflet/leaflet.css", "map.css"].map((asset) => new Promise((done) => {
    root.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: address(asset), onload: done, onerror: done }));
  })));
}

function createMap(root, view, base) {
  view.map?.remove();
  view.container?.remove();
  const container = root.appendChild(Object.assign(document.createElement("div"), { className: "on-page" }));
  const map = (container.map = new Function("container", base)(container));
  map.on("click", ({ latlng, originalEvent }) => {
    const { kind, id, route } = originalEvent === map.medwaste.heldBy ? map.medwaste.hit : {};
    view.report?.({ x: latlng.lng, y: latlng.lat, kind, id, route });
  });
  Object.assign(view, { map, container, group: L.featureGroup().addTo(map), drawing: null });
}

export default async function ({ parentElement: root, data, setTriggerValue }) {
  const view = (root.view ??= { ready: Promise.all([scripts, addStyles(root)]) });
  await view.ready;
  if (!root.isConnected) return;
  view.report = data.clickable ? (click) => setTriggerValue("click", click) : null;
  if (view.base !== data.base) createMap(root, view, (view.base = data.base));
  view.container.style.height = `var(--map-height, ${data.height}px)`;
  if (view.drawing !== data.drawing) medwaste.draw(view.map, view.group, JSON.parse((view.drawing = data.drawing)));
  if (data.selection) medwaste.select(view.map, data.selection);
}
