import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import { SortedList } from "../../lib/pass/sorted-list.js";
import { Random } from "../../lib/testing/random.js";

describe("SortedList", () => {
  it("does what an array does, across its blocks", () => {
    const [random, list] = [new Random(1), new SortedList()];
    let [array, longest] = [[], 0];
    for (let round = 0; round < 2000; round++) {
      const low = random.below(1000);
      const high = low + (random.below(50) === 0 ? random.below(1000) : random.below(2));
      const window = { from: (item) => item < low, to: (item) => item < high };
      const inside = array.filter((item) => !window.from(item) && window.to(item));
      deepStrictEqual(list.within(window), inside);
      const items = Array(random.pick([0, 1, 5, random.below(300)])).fill(low);
      list.replace(window, items);
      array = [...array.filter(window.from), ...items, ...array.filter((it) => !window.to(it))];
      longest = Math.max(longest, array.length);
    }
    deepStrictEqual(list.all(), array);
    expect(longest).to.be.above(2000);
  });
});
