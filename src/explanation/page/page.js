// Chooses what the page shows: the details of one segment, and as much of the tree around it as fits.

/** The least width of a segment's button, in pixels. */
const NARROWEST = 64;

/** In a notebook the page is the `srcdoc` of a frame, and the address and the history are not its own. */
const HAS_ADDRESS = location.protocol !== "about:";

/**
 * @typedef {object} Caption
 * @property {Node} word
 * @property {number} lines The most lines that it may take.
 */

/**
 * @typedef {object} Segment
 * @property {HTMLElement} button
 * @property {number} row Its level's place, counted from the top.
 * @property {string} address The fragment that opens it.
 * @property {Caption[]} captions The ways to show its word, from the best to the worst.
 * @property {number} fittedWidth The width of its button when its caption was chosen.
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
 * @param {Element} template
 * @returns {Node}
 */
function contentOf(template) {
  return /** @type {HTMLTemplateElement} */ (template).content.cloneNode(true);
}

/**
 * @param {string | null} level
 * @param {string | null} segment
 * @returns {string}
 */
function addressOf(level, segment) {
  return `#level=${level}&segment=${segment}`;
}

const levels = [...document.querySelectorAll(".level")];

/**
 * A word is shortened before it takes a second line, and takes a third before it loses a marked letter.
 * @param {Element} button
 * @returns {Caption[]}
 */
function captionsOf(button) {
  const longest = document.createRange();
  longest.selectNodeContents(find(button, ".word"));
  const shorter = [...button.querySelectorAll(".shorter:not(.partial)")].map(contentOf);
  const complete = [longest.cloneContents(), ...shorter];
  const partial = [...button.querySelectorAll(".partial")].map(contentOf);
  const wordsByLines = [complete, complete, [...complete, ...partial]];
  return wordsByLines.flatMap((words, index) => words.map((word) => ({ word, lines: index + 1 })));
}

/**
 * @param {Element} button
 * @param {number} row
 * @returns {Segment}
 */
function readSegment(button, row) {
  return {
    button: /** @type {HTMLElement} */ (button),
    row,
    address: addressOf(levels[row].getAttribute("data-level"), button.getAttribute("data-segment")),
    captions: captionsOf(button),
    fittedWidth: 0,
    from: Number(button.getAttribute("data-from")),
    to: Number(button.getAttribute("data-to")),
  };
}

/** @type {Segment[][]} */
const rows = levels.map((level, row) =>
  [...level.querySelectorAll(".segment")].map((button) => readSegment(button, row)),
);

/** @type {Segment | undefined} */
const root = rows[0]?.[0];

/** @type {Segment | undefined} */
let chosen;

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
 * Gives each button its first caption that fits. All buttons try one caption together, so that the
 * browser lays the page out once for each attempt and not once for each button.
 * @param {Segment[]} segments
 */
function fitCaptions(segments) {
  let trying = segments.filter(({ button, fittedWidth }) => button.clientWidth !== fittedWidth);
  for (const segment of trying) segment.fittedWidth = segment.button.clientWidth;
  for (let attempt = 0; trying.length > 0; attempt++) {
    for (const { button, captions } of trying) {
      const box = find(button, ".word");
      box.replaceChildren(captions[attempt].word.cloneNode(true));
      box.style.setProperty("--lines", String(captions[attempt].lines));
    }
    trying = trying.filter(({ button, captions }) => {
      const box = find(button, ".word");
      const fits = box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight;
      return !fits && attempt + 1 < captions.length;
    });
  }
}

/** Lists the nodes of the power circuit if its picture is wider than the window. */
function fitPowerCircuit() {
  const picture = document.querySelector("#details .scrolls");
  if (picture) find(document, "#details .listed").hidden = picture.scrollWidth <= picture.clientWidth;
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
  fitCaptions(rows.flat().filter(({ button }) => !button.hidden));
  fitPowerCircuit();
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
  if (!segment || segment === chosen) return;
  chosen?.button.removeAttribute("aria-current");
  chosen = segment;
  segment.button.setAttribute("aria-current", "true");
  const details = find(document, "#details");
  details.replaceChildren(contentOf(find(segment.button, ".details")));
  for (const place of details.querySelectorAll("[data-from-level]")) {
    place.append(contentOf(find(levels[segment.row], `.${place.getAttribute("data-from-level")}`)));
  }
  layOut(segment);
}

/**
 * Chooses a segment for the reader, and puts it into the address. A click adds a step to the history.
 * A key only changes the last step, or Back would have to retrace every key.
 * @param {Segment | undefined} segment
 * @param {"click" | "key"} cause
 */
function goTo(segment, cause) {
  if (!segment) return;
  choose(segment);
  segment.button.focus({ preventScroll: true });
  if (!HAS_ADDRESS) return;
  if (cause === "click") location.assign(segment.address);
  else location.replace(segment.address);
}

/**
 * The segment that a fragment names, if there is one.
 * @param {string} fragment
 * @returns {Segment | undefined}
 */
function segmentAt(fragment) {
  const parameters = new URLSearchParams(fragment.slice(1));
  const address = addressOf(parameters.get("level"), parameters.get("segment") ?? "0");
  return rows.flat().find((segment) => segment.address === address);
}

function scrollToDetails() {
  find(document, "#details h2").scrollIntoView({ block: "nearest" });
}

/** Opens the segment in the address, or else the root. */
function followAddress() {
  const segment = segmentAt(location.hash) ?? root;
  if (segment === chosen) return;
  // The keys start from the focused segment, so the focus must not stay behind.
  const isTreeFocused = find(document, "#tree").contains(document.activeElement);
  choose(segment);
  if (isTreeFocused) segment?.button.focus({ preventScroll: true });
}

/**
 * The segment from which a key starts. There is none if the focus is on something with keys of its own.
 * @param {EventTarget | null} focused
 * @returns {Segment | undefined}
 */
function startOfKey(focused) {
  if (focused === document.body) return chosen;
  const foldedRow = levels.findIndex((level) => find(level, ".folded") === focused);
  if (foldedRow >= 0) return over(foldedRow, view)[0];
  return rows.flat().find((segment) => segment.button === focused);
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
    Home: root,
  };
  return neighbours[key];
}

for (const segment of rows.flat()) {
  segment.button.addEventListener("click", () => goTo(segment, "click"));
}

// A click on a folded row opens the segment that would lie under the pointer.
levels.forEach((level, row) => {
  const folded = find(level, ".folded");
  folded.addEventListener("click", (event) => {
    const share = Math.min(Math.max(event.offsetX / folded.offsetWidth, 0), 0.999);
    const leaf = view.from + Math.floor(share * (view.to - view.from));
    goTo(over(row, { from: leaf, to: leaf + 1 })[0], "click");
  });
});

for (const link of document.querySelectorAll("a")) {
  link.addEventListener("click", (event) => {
    if (HAS_ADDRESS && (event.ctrlKey || event.metaKey || event.shiftKey)) return;
    event.preventDefault();
    goTo(segmentAt(link.hash), "click");
    scrollToDetails();
  });
}

// The first click of a double click may move the page under the pointer, so the second must do nothing.
let hasClickMovedThePage = false;
for (const type of ["mousedown", "click"]) {
  const ignoreRepeats = (/** @type {Event} */ event) => {
    if (/** @type {MouseEvent} */ (event).detail <= 1) {
      hasClickMovedThePage = /** @type {Element} */ (event.target).closest("#tree button, a") !== null;
    } else if (hasClickMovedThePage) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  document.addEventListener(type, ignoreRepeats, { capture: true });
}

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const start = startOfKey(event.target);
  const next = start && neighbour(start, event.key);
  if (!next) return;
  event.preventDefault();
  goTo(next, "key");
});

window.addEventListener("resize", () => chosen && layOut(chosen));
window.addEventListener("hashchange", followAddress);
followAddress();
if (chosen !== root) scrollToDetails();
