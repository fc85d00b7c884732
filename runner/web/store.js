// Keeps a reader's edits in localStorage, one item for each cell. docs/runner.md gives the format.

const FORMAT = 1;
const LIKENESS = 0.6; // the share of its words that a revised cell must have kept, to be taken for the same cell

const words = (source) => new Set(source.match(/[\p{L}\p{N}_]+/gu));

function likeness(a, b) {
  const [first, second] = [words(a), words(b)];
  return [...first].filter((word) => second.has(word)).length / Math.max(first.size, second.size, 1);
}

function digest(text) {
  let hash = 0x811c9dc5; // FNV-1a
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16);
}

/** Calls a function that uses the storage, and gives `otherwise` if that is blocked or full or holds nonsense. */
function attempt(action, otherwise) {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

export function openStore(listings) {
  const prefix = `eigsdp:${FORMAT}:${location.pathname.replace(/\/$/, "/index").replace(/\.html$/, "")}:`;
  const load = (key) => attempt(() => {
    const record = JSON.parse(localStorage.getItem(key));
    return typeof record.source === "string" && typeof record.original === "string" ? record : null;
  }, null);

  // An exercise goes by the name of its check, and any other cell by its text in the book.
  const keys = new Map();
  for (const listing of listings) {
    let key = prefix + (listing.name ? `exercise:${listing.name}` : `cell:${digest(listing.original)}`);
    while ([...keys.values()].includes(key)) key += "+";
    keys.set(listing, key);
  }
  const unclaimed = () => {
    const claimed = new Set(keys.values());
    return attempt(() => Object.keys(localStorage), []).filter((key) => key.startsWith(prefix) && !claimed.has(key) && load(key));
  };
  // An edit from an earlier edition goes to the cell that is most like the one it was made in.
  for (const key of unclaimed().filter((key) => key.startsWith(`${prefix}cell:`))) {
    const free = listings.filter((listing) => !listing.name && !load(keys.get(listing)));
    const scores = free.map((listing) => likeness(listing.original, load(key).original));
    if (Math.max(...scores) >= LIKENESS) keys.set(free[scores.indexOf(Math.max(...scores))], key);
  }

  return {
    read: (listing) => load(keys.get(listing)),
    /** Stores a record, or removes it if it is null, and says whether that worked. */
    write: (listing, record) => attempt(() => {
      if (record) localStorage.setItem(keys.get(listing), JSON.stringify(record));
      else localStorage.removeItem(keys.get(listing));
      return true;
    }, false),
    /** The edits for which this edition has no cell. */
    orphans: () => unclaimed().map((key) => ({ ...load(key), discard: () => attempt(() => localStorage.removeItem(key)) })),
    watch: (changed) => addEventListener("storage", ({ key }) => key?.startsWith(prefix) && changed()),
  };
}
