"use strict";

// Makes one trace steppable, and returns the function that moves it.
function stepper(root) {
  const frames = [...root.querySelectorAll(".frame")];
  const buttons = [...root.querySelectorAll("button")];
  const slider = root.querySelector("input");
  const last = frames.length - 1;
  let current = 0;

  function target(way) {
    const wanted = { first: 0, back: current - 1, next: current + 1, last }[way];
    return Math.max(0, Math.min(last, wanted));
  }

  function light(kind, numbers) {
    const lit = numbers.split(" ");
    for (const part of root.querySelectorAll(`[data-${kind}]`)) {
      part.classList.toggle("lit", lit.includes(part.dataset[kind]));
    }
  }

  // Scrolls sideways only, so that the page itself stays put.
  function reveal(part, box) {
    const inner = part.getBoundingClientRect();
    const outer = box.getBoundingClientRect();
    if (inner.left < outer.left || inner.right > outer.right) {
      box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
    }
  }

  function show(number) {
    frames[current].hidden = true;
    current = number;
    const frame = frames[current];
    frame.hidden = false;
    slider.value = current;
    light("state", frame.dataset.states);
    light("edge", frame.dataset.edges);
    // A button that is really disabled would lose the focus, and the keys with it.
    for (const button of buttons) {
      button.setAttribute("aria-disabled", target(button.dataset.go) === current);
    }
    for (const cell of frame.querySelectorAll(".current")) reveal(cell, cell.parentElement);
    const state = root.querySelector(".state.lit");
    if (state) reveal(state, state.closest("figure"));
  }

  const go = (way) => show(target(way));
  for (const button of buttons) button.addEventListener("click", () => go(button.dataset.go));
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  root.querySelector(".controls").hidden = false;
  show(0);
  return go;
}

const steppers = new Map([...document.querySelectorAll(".stepper")].map((root) => [root, stepper(root)]));

function heightInView(root) {
  const box = root.getBoundingClientRect();
  return Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
}

// The arrow keys move the trace that has the focus if it is in view, or else the one most in view.
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  const inView = [...steppers.keys()].filter((root) => heightInView(root) > 0);
  const focused = inView.find((root) => root.contains(event.target));
  const root = focused ?? inView.sort((a, b) => heightInView(b) - heightInView(a))[0];
  const ways = { ArrowLeft: "back", ArrowRight: "next", ...(focused && { Home: "first", End: "last" }) };
  if (root && ways[event.key]) {
    event.preventDefault();
    steppers.get(root)(ways[event.key]);
  }
});
