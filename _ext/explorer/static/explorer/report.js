// The answer in words, the table of measures and the command. Everything is written as text.
"use strict";

const Report = (() => {
  const byId = (name) => document.getElementById(`ex-${name}`);

  const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
  const USUAL = new Intl.NumberFormat("en", { minimumFractionDigits: 2, maximumFractionDigits: 2 });
  const LARGE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
  const EITHER = new Intl.ListFormat("en-GB", { type: "disjunction" });

  function number(value) {
    const size = Math.abs(value);
    return (size > 0 && size < 1 ? SMALL : size < 1e4 ? USUAL : LARGE).format(value).replace("-", "−");
  }
  const percent = (share) => (Number.isNaN(share) ? "–" : `${(100 * share).toFixed(1)}%`);
  const agents = ({ agents: s }) => `${s.toLocaleString("en")} agent${s === 1 ? "" : "s"}`;

  const MEASURES = [
    ["Profit", true, (p) => number(p.profit)],
    ["Profit lost", true, (p, best) => (best ? number(best.profit - p.profit) : "–")],
    ["Calls, new and repeat", true, (p) => number(p.arrival_rate)],
    ["Answered", false, (p) => percent(p.p_served)],
    ["Answered in time", false, (p) => percent(p.p_satisfied)],
    ["Have to wait", false, (p) => percent(p.p_wait)],
    ["Hang up", false, (p) => percent(p.p_abandon)],
    ["Agents’ time on calls", false, (p) => percent(p.occupancy)],
    ["Feedback slope", false, (p) => p.feedback_slope.toFixed(2).replace(/^-(?=0.00)/, "").replace("-", "−")],
  ];
  const maySwing = (p) => p?.feedback_slope < -1;

  /** A headline and a sentence. */
  function answer({ centre, best, unaware, problem }) {
    if (problem) return problem;
    if (best.agents === 0) {
      const cause = centre.new_rate ? "No staffing level makes a profit" : "There are no calls";
      return ["Close the centre.", `${cause}, so the optimum is 0 agents.`];
    }
    const headline = `Best: ${agents(best)}, profit ${number(best.profit)}.`;
    const lost = best.profit - unaware.profit;
    if (!lost) return [headline, "Ignoring repeats gives the same staffing, and loses nothing."];
    const loss = `${number(lost)} (${percent(lost / best.profit)})`;
    return [headline, `Ignoring repeats gives ${agents(unaware)} and loses ${loss}.`];
  }

  function element(tag, text) {
    return Object.assign(document.createElement(tag), { textContent: text });
  }

  function show(report) {
    const { centre, best, unaware, trial, problem, unit } = report;
    const [headline, sentence] = answer(report);
    byId("answer").replaceChildren(element("strong", headline), " ", element("span", sentence));
    byId("answer").classList.toggle("ex-problem", Boolean(problem));
    if (maySwing(best)) byId("answer").append(" ", element("em", "Calls may swing: see the warning below."));
    const swinging = [best, unaware, trial].filter(maySwing).sort((a, b) => a.agents - b.agents);
    byId("swing").hidden = !swinging.length;
    byId("swing-levels").textContent = EITHER.format(new Set(swinging.map(agents)));
    byId("chart").setAttribute("aria-label", `Profit against the number of agents. ${headline}`);

    byId("agents").textContent = best?.agents.toLocaleString("en") ?? "–";
    byId("unaware-agents").textContent = unaware?.agents.toLocaleString("en") ?? "–";
    const rows = MEASURES.map(([name, isRate, format]) => {
      const [row, head] = [element("tr", ""), element("th", `${name} `)];
      head.scope = "row";
      if (isRate) head.append(element("small", unit));
      const texts = [best, unaware, trial].map((p) => (p ? format(p, best) : "–"));
      row.append(head, ...texts.map((text) => element("td", text)));
      return row;
    });
    byId("measures").tBodies[0].replaceChildren(...rows);

    // A flag stays on one line with its value.
    const parts = centre ? Fields.command(centre) : [];
    byId("command").replaceChildren(...parts.flatMap((part) => [" ", element("span", part)]).slice(1));
    byId("copy-command").disabled = !centre;
  }

  return { show };
})();
