// Chooses what the page shows: the details of one segment, and as much of the tree around it as fits.

/** The least width of a segment's button, in pixels. */
const NARROWEST = 64;

/**
 * @typedef {object} Segment
 * @property {HTMLElement} button
 * @property {number} row Its level's place, counted from the top.
 * @property {number} from The first leaf below it.
 * @property {number} to The first leaf after those below it.
 */

/**
 * The element for a selector that the page is known to match.
 * @param {ParentNode} parent
 * @param {string} selector
 * @returns {HTMLElement}
 */
function find(parent, selector) {
  return /** @type {HTMLElement} */ (parent.querySelector(selector));
}

/**
 * A copy of what a template holds.
 * @param {HTMLElement} template
 * @returns {Node}
 */
function contentOf(template) {
  return /** @type {HTMLTemplateElement} */ (template).content.cloneNode(true);
}

const levels = [...document.querySelectorAll(".level")];

/** @type {Segment[][]} */
const rows = levels.map((level, row) =>
  [...level.querySelectorAll("button")]
    .filter((button) => button.matches(".segment"))
    .map((button) => ({ button, row, from: Number(button.dataset.from), to: Number(button.dataset.to) })),
);

/** @type {Segment | undefined} */
let chosen = rows[0]?.[0];

/** The leaves in view. */
let view = { from: 0, to: 0 };

/**
 * The segments of a row that lie over some of these leaves.
 * @param {number} row
 * @param {{from: number, to: number}} leaves
 * @returns {Segment[]}
 */
function over(row, leaves) {
  return (rows[row] ?? []).filter((segment) => segment.from < leaves.to && leaves.from < segment.to);
}

/**
 * Shows the widest subtree in which the factors of a segment still fit. Rows that do not fit are folded.
 * @param {Segment} segment
 */
function layOut(segment) {
  const most = Math.max(4, Math.floor(find(document, ".segments").clientWidth / NARROWEST));
  const factors = Math.min(segment.row + 1, rows.length - 1);
  const everything = { from: 0, to: rows[0].at(-1)?.to ?? 0 };
  const ancestors = rows.slice(0, segment.row).map((_, row) => over(row, segment)[0]);
  view = [everything, ...ancestors].find((leaves) => over(factors, leaves).length <= most) ?? segment;
  rows.forEach((segments, row) => {
    const inView = new Set(over(row, view));
    const folded = find(levels[row], ".folded");
    folded.hidden = inView.size <= most;
    folded.textContent = `${inView.size} segments`;
    for (const other of segments) {
      const leaves = Math.min(other.to, view.to) - Math.max(other.from, view.from);
      other.button.hidden = !(inView.has(other) && folded.hidden);
      other.button.style.width = `${(100 * Math.max(leaves, 0)) / (view.to - view.from)}%`;
    }
  });
  const isPart = view.to - view.from < everything.to;
  find(document, "#view").textContent = isPart
    ? `In view: leaves ${view.from + 1} to ${view.to} of ${everything.to}. Choose a higher level to see more.`
    : "";
}

/**
 * Opens a segment's details, if there is one.
 * @param {Segment | undefined} segment
 */
function choose(segment) {
  if (!segment) return;
  chosen?.button.removeAttribute("aria-current");
  chosen = segment;
  segment.button.setAttribute("aria-current", "true");
  const own = contentOf(find(segment.button, "template"));
  find(document, "#details").replaceChildren(own, contentOf(find(levels[segment.row], ".costs")));
  layOut(segment);
}

/**
 * The segment to which a key leads.
 * @param {Segment} segment
 * @param {string} key
 * @returns {Segment | undefined}
 */
function neighbour(segment, key) {
  const row = rows[segment.row];
  /** @type {Record<string, Segment | undefined>} */
  const neighbours = {
    ArrowUp: over(segment.row - 1, segment)[0],
    ArrowDown: over(segment.row + 1, segment)[0],
    ArrowLeft: row[row.indexOf(segment) - 1],
    ArrowRight: row[row.indexOf(segment) + 1],
    Home: rows[0][0],
  };
  return neighbours[key];
}

for (const segment of rows.flat()) {
  segment.button.addEventListener("click", () => choose(segment));
}

// A click on a folded row opens the segment that would lie under the pointer.
levels.forEach((level, row) => {
  const folded = find(level, ".folded");
  folded.addEventListener("click", (event) => {
    const share = Math.min(Math.max(event.offsetX / folded.offsetWidth, 0), 0.999);
    const leaf = view.from + Math.floor(share * (view.to - view.from));
    choose(over(row, { from: leaf, to: leaf + 1 })[0]);
    chosen?.button.focus({ preventScroll: true });
  });
});

document.addEventListener("keydown", (event) => {
  const next = chosen && neighbour(chosen, event.key);
  if (!next || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(next);
  next.button.focus({ preventScroll: true });
});

window.addEventListener("resize", () => chosen && layOut(chosen));
choose(chosen);
