// The pump on the home page. It runs round and round while it is in view, unless it is paused.

const TIME_PER_SECOND = 1; // The pace of an explorer's own Play button.

function startPump(figure, view) {
  const times = JSON.parse(figure.dataset.times);
  const [pause, reverse] = ["pause", "reverse"].map((name) => figure.querySelector(`button[name=${name}]`));
  const calm = matchMedia("(prefers-reduced-motion: reduce)");
  let [playing, inView, timer] = [!calm.matches, true, undefined];

  function run() {
    pause.textContent = playing ? "Pause" : "Play";
    clearInterval(timer);
    if (!playing || !inView) return;
    const advance = () => view.set.time(times.find((time) => time > view.state.time) ?? times[0]);
    timer = setInterval(advance, (1000 * (times[1] - times[0])) / TIME_PER_SECOND);
  }
  const play = (wanted) => {
    playing = wanted;
    run();
  };
  pause.onclick = () => play(!playing);
  calm.onchange = () => play(playing && !calm.matches);
  reverse.onclick = () => {
    const [first, ...others] = view.state.editor;
    const rows = [first, ...others.reverse()];
    view.set.editor(rows);
    figure.querySelector("output").value = rows.map(({ letter }) => letter).join(", ");
  };
  for (const speed of figure.querySelectorAll("[name=speed]")) speed.onchange = () => view.set.omega(Number(speed.value));
  new IntersectionObserver((changes) => {
    inView = changes.at(-1).isIntersecting;
    run();
  }).observe(figure);
  figure.querySelector(".ft-pump-controls").hidden = false;
  run();
}

addEventListener("ft-explorer", ({ target, detail }) => {
  const figure = target.closest(".ft-pump");
  if (figure) startPump(figure, detail.view);
});
