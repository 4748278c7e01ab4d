// The presets, the choice of units, and a typed value and a slider for each parameter.
"use strict";

/** Builds the controls. They report a new form through onChange(form, stillMoving). */
function Controls(form, onChange) {
  const fields = document.getElementById("ex-fields");
  const radios = document.querySelectorAll("#ex-units input");
  const presets = new Map();

  function changed(stillMoving = false) {
    for (const [button, preset] of presets) {
      button.setAttribute("aria-pressed", JSON.stringify(preset) === JSON.stringify(form));
    }
    onChange(form, stillMoving);
  }

  function fieldRow(field, index) {
    const row = document.getElementById("ex-field").content.firstElementChild.cloneNode(true);
    const [box, slider] = row.querySelectorAll("input");
    const message = row.querySelector(".ex-error");
    row.querySelector("label").htmlFor = box.id = `ex-${field.name}`;
    row.querySelector(".ex-name").textContent = field.label;
    row.querySelector(".ex-unit").textContent = field.unit;
    message.id = `${box.id}-error`;
    box.setAttribute("aria-describedby", message.id);
    slider.setAttribute("aria-label", `${field.label} slider`);
    let stops = field.stops;

    function read(typed) {
      const { value, error = "" } = Fields.parse(field, box.value);
      form = { ...form, texts: form.texts.with(index, box.value) };
      message.textContent = error;
      box.setAttribute("aria-invalid", Boolean(error));
      // A typed value becomes one more stop, so that the slider can leave it and come back.
      if (typed && !error) stops = [...new Set([...field.stops, value])].sort((a, b) => a - b);
      slider.max = stops.length - 1;
      if (error) return;
      slider.value = stops.indexOf(value);
      slider.setAttribute("aria-valuetext", Fields.written(value));
    }

    box.addEventListener("input", () => {
      read(true);
      changed();
    });
    slider.addEventListener("input", () => {
      box.value = Fields.written(stops[slider.value]);
      read(false);
      changed(true);
    });
    box.value = form.texts[index];
    read(true);
    return row;
  }

  function load(next) {
    form = next;
    for (const radio of radios) radio.checked = radio.value === form.units;
    fields.replaceChildren(...Fields.UNITS[form.units].map(fieldRow));
    changed();
  }

  for (const [title, members] of Object.entries(Fields.PRESETS)) {
    const group = document.createElement("div");
    group.setAttribute("role", "group");
    group.setAttribute("aria-label", title);
    group.appendChild(document.createElement("span")).textContent = `${title}:`;
    for (const [name, preset] of members) {
      const button = group.appendChild(document.createElement("button"));
      Object.assign(button, { type: "button", textContent: name });
      button.addEventListener("click", () => load(preset));
      presets.set(button, preset);
    }
    document.getElementById("ex-presets").append(group);
  }
  for (const radio of radios) {
    radio.addEventListener("change", () => load(Fields.convert(form, radio.value)));
  }
  load(form);
}
