// Shows HTML that the server has escaped, and reports the `data-click` of what is clicked in it.
export default function ({ parentElement, data, setTriggerValue }) {
  const box = parentElement.querySelector(".clickable") ?? parentElement.appendChild(document.createElement("div"));
  box.className = "clickable";
  const report = ({ target }) => {
    const hit = target.closest("[data-click]");
    if (hit) setTriggerValue("click", hit.dataset.click);
  };
  box.onclick = report;
  box.onkeydown = (event) => event.key === "Enter" && event.target.tagName !== "BUTTON" && report(event);
  if (box.shown === data) return;

  const scrolled = [...box.querySelectorAll(".scrolls")].map((list) => list.scrollTop);
  const focused = box.contains(document.activeElement) && document.activeElement.dataset.click;
  box.innerHTML = box.shown = data;
  box.querySelectorAll(".scrolls").forEach((list, index) => {
    list.scrollTop = scrolled[index] ?? 0;
    const marked = list.querySelector("[aria-current=true]")?.getBoundingClientRect();
    const view = list.getBoundingClientRect();
    // Not scrollIntoView, which would scroll the page too.
    if (marked && (marked.top < view.top || marked.bottom > view.bottom)) list.scrollTop += marked.top - view.top - view.height / 2;
  });
  if (focused) box.querySelector(`[data-click="${CSS.escape(focused)}"]`)?.focus({ preventScroll: true });
}
