// Joins the controls, the model, the chart, the report and the address.
"use strict";

(() => {
  const byId = (name) => document.getElementById(`ex-${name}`);
  const MAX_TRIAL = 1000000;
  const opening = new URLSearchParams(location.search);
  let form, report, addressTimer;

  /** The reader's own staffing level, or null if it is blank or wrong. */
  function trialAgents() {
    const text = byId("trial").value.trim();
    const valid = /^\d*$/.test(text) && Number(text) <= MAX_TRIAL;
    const rule = `Your choice of agents must be a whole number from 0 to ${MAX_TRIAL}.`;
    byId("trial-error").textContent = valid ? "" : rule;
    byId("trial").setAttribute("aria-invalid", !valid);
    return valid && text ? Number(text) : null;
  }

  function solve() {
    const unit = form.units === "seconds" ? "an hour" : "per unit of time";
    const [centre, agents] = [Fields.centre(form), trialAgents()];
    if (!centre) {
      const errors = Fields.UNITS[form.units].map((f, i) => Fields.parse(f, form.texts[i]).error);
      return { unit, problem: ["Check the marked value.", errors.find(Boolean)] };
    }
    try {
      Staffing.check(centre);
      const at = (level) => Staffing.withSlope(centre, Staffing.evaluate(centre, level));
      const trial = agents === null ? null : at(agents);
      const solved = { unit, centre, trial, drawable: true };
      const endless = Staffing.unbounded(centre);
      if (endless) return { ...solved, problem: ["Profit has no maximum.", endless] };
      const believed = Staffing.optimize({ ...centre, repeat_prob: 0 });
      const best = Staffing.withSlope(centre, Staffing.optimize(centre));
      return { ...solved, unaware: at(believed.agents), best };
    } catch (error) {
      if (!(error instanceof Staffing.Refusal)) throw error;
      return { unit, centre, problem: ["Beyond the explorer.", error.message] };
    }
  }

  function address() {
    const query = Fields.toAddress(form);
    if (byId("trial").value) query.set("agents", byId("trial").value);
    return new URL(`?${query}`, location.href).href;
  }

  function update(next, stillMoving) {
    const opened = Boolean(form);
    form = next;
    report = solve();
    Report.show(report);
    // The last curve stays, faded, so that the page does not jump while a value is half typed.
    Chart.svg.classList.toggle("ex-stale", !report.drawable);
    if (report.drawable) Chart.draw(report);
    byId("copied").textContent = "";

    // Browsers ration changes of address, so a moving slider waits until it rests.
    const remember = () => history.replaceState(null, "", address());
    clearTimeout(addressTimer);
    if (stillMoving) addressTimer = setTimeout(remember, 200);
    else if (opened) remember();
  }

  async function copy(text, fallback) {
    try {
      await navigator.clipboard.writeText(text);
      byId("copied").textContent = "Copied.";
    } catch {
      byId("copied").textContent = `The browser refused. ${fallback}`;
    }
  }

  byId("app").hidden = false;
  byId("trial").value = opening.get("agents") ?? "";
  Controls(Fields.fromAddress(opening), update);
  byId("trial").addEventListener("input", () => update(form));
  Chart.onPick((agents) => {
    byId("trial").value = agents;
    update(form);
  });
  new ResizeObserver(() => report.drawable && Chart.draw(report)).observe(Chart.svg);
  byId("copy-link").addEventListener("click", () => copy(address(), "Copy the address bar."));
  byId("copy-command").addEventListener("click", () => {
    getSelection().selectAllChildren(byId("command"));
    copy(byId("command").textContent, "Copy the selected text.");
  });
})();
