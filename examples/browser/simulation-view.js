import { background } from "./background.js";
import { outcomeIn } from "./outcome.js";

export function startSimulationView(panel) {
  const form = panel.querySelector("form");
  const { shape, effect, effectText, size, sizeText, redraw } = form.elements;
  const outcome = outcomeIn(panel);
  const request = background("simulate", outcome.show);
  let seed = 1;

  function refresh() {
    const count = Number((10 ** size.value).toPrecision(2));
    effect.ariaValueText = effectText.value = `${Math.round(100 * effect.value)}%`;
    size.ariaValueText = sizeText.value = count.toLocaleString("en");
    request({ shape: shape.value, effect: Number(effect.value), count, seed, width: outcome.wait() });
  }

  form.addEventListener("input", refresh);
  redraw.addEventListener("click", () => {
    seed++;
    refresh();
  });
  return { refresh };
}
