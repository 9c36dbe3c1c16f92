// Dress a page's cells, with the rules of cards.js and predictions.js.

function dressPage() {
  const nodes = [...document.querySelectorAll(".ft-cell")];
  const cells = nodes.map(({ dataset }) => ({ tags: dataset.ftTags.split(" "), level: Number(dataset.level) }));
  const explanations = new Map(); // By the index of their prediction.
  arrange(cells).forEach(({ prediction, ...place }, index) => {
    const node = nodes[index];
    if (cells[index].level) node.prepend(node.previousElementSibling); // Sphinx needs headings outside.
    mark(node, place);
    dress(node, place.kind, cells[index].tags);
    if (place.kind === "prediction") askPrediction(node, (choice) => explanations.get(index)?.(choice));
    if (place.kind === "outcome") {
      const show = explainOutcome(node, () => nodes[prediction]?.cloneNode(true));
      explanations.set(prediction, show);
      show();
    }
  });
}

addEventListener("DOMContentLoaded", dressPage);
