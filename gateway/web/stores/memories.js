import { Problem, call, get, post } from "../api.js";
import { counted } from "../text.js";
import { Stores } from "./stores.js";

export const LONGEST_UNIT = 3000; // code points that the API takes in a text
const POLLING = 400; // milliseconds between looks at an import: shorter is smoother, and asks more
const MOST_MISSES = 20; // looks in a row that may fail before the page stops following an import

export class Memories extends Stores {
  exportFormats = [["tmx", "TMX"]];

  constructor(pair) {
    super(pair, "memory", "memories");
  }

  counted = (count) => counted(count, "segment");

  get size() {
    return this.chosen?.units ?? 0;
  }

  async add(units) {
    await this.ensure();
    await post(`${this.path}/units`, { units });
  }

  /** `remove` holds ids. Both are one change. */
  async edit({ add = [], remove = [] }, path = this.path) {
    await call("PATCH", `${path}/units`, { json: { add, remove } }).finally(() => this.refresh());
  }

  /** `report(stage, share)` follows the progress. */
  async importFile(name, query, file, report) {
    let job = await call("POST", `v1/memories/${name}/import`, {
      query: { ...query, wait: 0 },
      form: { file },
      onprogress: (share) => report("Sending", share),
    });
    let misses = 0;
    while (job.state !== "done") {
      if (job.state === "failed") throw new Problem(job.detail, job.code, job.status);
      if (job.state === "indexing") report(`Storing ${this.counted(job.read)} of`, job.progress);
      else report(job.read ? `Read ${this.counted(job.read)} of` : "Reading");
      await new Promise((resolve) => setTimeout(resolve, POLLING));
      try {
        job = await get(`v1/memories/${name}/imports/${job.id}`);
        misses = 0;
      } catch (error) {
        if (!error.isPassing || ++misses > MOST_MISSES) throw error;
      }
    }
    return job;
  }
}
