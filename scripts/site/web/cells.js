// Dress a page's cells, with the rules of cards.js and predictions.js, and remember each prediction.

function dressPage() {
  const nodes = [...document.querySelectorAll(".ft-cell")];
  const cells = nodes.map(({ dataset }) => ({ tags: dataset.ftTags.split(" "), level: Number(dataset.level) }));
  const views = new Map(); // For each prediction's index, the functions that show a choice.
  const show = (index, choice) => views.get(index).forEach((view) => view(choice));
  arrange(cells).forEach(({ prediction, ...place }, index) => {
    const node = nodes[index];
    if (cells[index].level) node.prepend(node.previousElementSibling); // Sphinx needs headings outside.
    mark(node, place);
    dress(node, place.kind, cells[index].tags);
    if (place.kind === "prediction") {
      const choose = (choice) => {
        remember(node.dataset.id, { choice });
        show(index, choice);
      };
      views.set(index, [askPrediction(node, choose)]);
    }
    if (place.kind === "outcome") {
      const explain = explainOutcome(node, () => copyOf(nodes[prediction]));
      views.get(prediction)?.push(explain);
      explain();
    }
  });
  const restore = () => views.forEach((_, index) => show(index, recall()[nodes[index].dataset.id]?.choice));
  for (const type of ["storage", "pageshow"]) addEventListener(type, (event) => (event.persisted ?? true) && restore());
  restore();
}

// An explanation repeats its question, so the mathematics must have been set by then.
async function copyOf(prediction) {
  await window.MathJax?.startup?.promise;
  return prediction?.cloneNode(true);
}

addEventListener("DOMContentLoaded", dressPage);
