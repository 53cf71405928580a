// Acts on a saved page and reads it, in any browser. As an expression, it is ready when the page is.
(async () => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const one = (selector) => document.querySelector(selector);
  const texts = (selector, within) => all(selector, within).map((node) => node.textContent);
  const pause = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
  // Until the address, which is written last, holds still.
  const settled = async () => {
    for (let before = null; before !== location.href; await pause(200)) {
      before = location.href;
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    }
  };
  const button = (text) => all("button").find((node) => (node.ariaLabel ?? node.textContent) === text);
  const enter = (input, value) => {
    if (!input) return;
    input.value = value;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const slide = (input, share) => input && enter(input, +input.min + share * (input.max - input.min));
  const among = (nodes, share) => nodes[Math.floor(share * nodes.length)];

  const files = [];
  URL.createObjectURL = (blob) => `data:,${files.push(blob)}`;
  HTMLAnchorElement.prototype.click = () => {};
  const download = async (kind) => {
    button(`Download ${kind}`).click();
    while (!files.length) await pause(10);
    return files.pop();
  };

  const actions = {
    cut: (share) => slide(one(".rt-choice input"), share / 2),
    date: (share) => slide(one(".rt-history input"), Math.min(1, 2 * share)),
    select: (share) => among(all(".rt-list .rt-name"), share)?.click(),
    fold: (share) => among(all(".rt-list .rt-tier"), share)?.click(),
    scroll: (share) => one(".rt-list").scrollTo(0, 1.3 * share * one(".rt-list").scrollHeight),
    search: (share) => enter(one("[type=search]"), among(["", "", "1", "m 2"], share)),
    press: (share) => among(all(".rt-segments:not(.rt-downloads) button:enabled"), share).click(),
    async find(share) {
      enter(one("[type=search]"), String(Math.floor(60 * share)));
      await pause(50);
      one("[type=search]").dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }));
    },
    async move(share) {
      button("Clear")?.click();
      await pause(50);
      actions.select(share);
      await pause(50);
      one(".rt-what-if:not([open]) summary")?.click();
      await pause(100);
      among(all(".rt-moves button"), share)?.click();
    },
  };

  window.reader = {
    async act(name, share) {
      await actions[name](share);
      await settled();
      return location.href;
    },
    async seen() {
      const svg = new DOMParser().parseFromString(await (await download("SVG")).text(), "image/svg+xml");
      const [list, words] = [one(".rt-list").getBoundingClientRect(), (part) => texts(part, svg).join(" ")];
      const rows = all("[role=option]").filter((row) => {
        const { top, height } = row.getBoundingClientRect();
        return top + height > list.top + height / 2 && top < list.top + 8 * height && row.querySelector(".rt-name");
      });
      return {
        headline: one(".rt-headline").textContent,
        howSurely: one(".rt-how-surely").textContent,
        caveat: one(".rt-choice .rt-why")?.textContent ?? "",
        search: one("[type=search]").value,
        panel: texts(".rt-detail h3"),
        legend: texts(".rt-followed"),
        rows: rows.map((row) => [row.querySelector(".rt-name").textContent, +row.title.match(/Tier (\d+)/)[1]]),
        heatmap: texts(".rt-marks text"),
        csv: await (await download("CSV")).text(),
        svg: {
          headline: words(".rt-headline"),
          howSurely: words(".rt-how-surely"),
          warning: words(".rt-warning"),
          rows: all("[data-item]", svg).map((row) => [row.getAttribute("data-item"), +row.getAttribute("data-tier")]),
        },
      };
    },
    png: async () => (await download("PNG")).size,
  };
  while (!one(".rt-list")) await pause(20);
  await settled();
})()
