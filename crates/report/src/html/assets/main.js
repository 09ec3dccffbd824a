const PAGES = {
  solve: { build: solvePage },
  sweep: { build: sweepPage, viewNoun: "Scenario" },
  compare: { build: comparePage, viewNoun: "Side" },
  size: { build: sizePage },
  optimize: { build: optimizePage, viewNoun: "Network" },
};

const { viewNoun, build } = PAGES[report.kind];
const explorer = new Explorer(viewNoun);
const { tiles, cards } = build(explorer);
const tile = ([label, value]) => value !== ABSENT && html("div", {}, html("dd", {}, value), html("dt", {}, label));
document.getElementById("tiles").append(...present(tiles.map(tile)));
document.querySelector("main").append(...present(cards));
explorer.show(0);
