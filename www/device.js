// What the page needs of the device: a place to keep work, and a speaker.

/**
 * Runs one transaction on the store, which is the site's own even where several share an origin.
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<unknown>}
 */
function withStore(mode, act) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(`bearings ${location.pathname.replace(/index\.html$/, "")}`);
    opening.onupgradeneeded = () => opening.result.createObjectStore("work");
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      try {
        const transaction = opening.result.transaction("work", mode);
        const request = act(transaction.objectStore("work"));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
      } catch (error) {
        reject(error);
      }
      opening.result.close();
    };
  });
}

/** @param {string} key */
const bearingsRecall = (key) => withStore("readonly", (store) => store.get(key));

/** @type {(key: string, value: unknown) => Promise<unknown>} */
const bearingsKeep = (key, value) => withStore("readwrite", (store) => store.put(value, key));

const bearingsForget = () => withStore("readwrite", (store) => store.clear());

/** @type {AudioContext | undefined} */
let speaker;

/**
 * Plays spikes as clicks within the next frame. The first call must follow a gesture.
 * @param {number} count
 */
function bearingsClicks(count) {
  speaker ??= new AudioContext();
  const click = speaker.createBuffer(1, 160, speaker.sampleRate);
  click
    .getChannelData(0)
    .forEach((_, index, wave) => (wave[index] = 0.5 * Math.sin(index / 3) * Math.exp(-index / 30)));
  for (let spike = 0; spike < count; spike++) {
    const source = new AudioBufferSourceNode(speaker, { buffer: click });
    source.connect(speaker.destination);
    source.start(speaker.currentTime + 0.05 * Math.random());
  }
}

Object.assign(window, { bearingsRecall, bearingsKeep, bearingsForget, bearingsClicks });
